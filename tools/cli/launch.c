#include "tools/cli/launch.h"

#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "tools/cli/launcher.h"
#include "tools/cli/module.h"
#include "tools/cli/options.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void abandon(Status status)
{
    exit(exit_status(status));
}

/* If the launcher has started a script, the tools in it run on their own, as in a scan with a case per rank.
 */
static Status join(Communicator **comm, const Launcher *launcher)
{
    const char *stated = getenv("EXPIC_MPI");
    int wanted = launcher->is_parent && launcher->ranks > 1;
    if (stated && *stated)
        TRY(status_within("EXPIC_MPI", name_find(&wanted, "value", stated, switch_names)));
    if (!wanted)
        return STATUS_OK;
    MpiStart *start = NULL;
    TRY(module_load(&start, (Module){"mpi.so", "expic_mpi_start", "MPI and PnetCDF", .is_global = true}));
    *comm = start();
    return STATUS_OK;
}

/* Under a launcher that it does not know, MPI makes each process a world of its own, and says nothing. */
static Status check_all_joined(const Communicator *comm, const Launcher *launcher)
{
    REQUIRE(comm->size >= launcher->ranks,
            "the launcher has started %d ranks (%s), but MPI has joined only %d; use the mpirun of the MPI "
            "that expic was built with, or give srun --mpi=pmix (or pmi2). To run each on its own, set "
            "EXPIC_MPI=off",
            launcher->ranks, launcher->variable, comm->size);
    return STATUS_OK;
}

/* Points `*first` at a copy of rank 0's text. */
static Status text_of_first(char **first, const Communicator *comm, const char *text)
{
    int bytes = (int)strlen(text) + 1;
    comm->broadcast(&bytes, sizeof bytes);
    TRY(ALLOCATE(*first, bytes));
    if (comm_is_root(comm))
        memcpy(*first, text, (size_t)bytes);
    comm->broadcast(*first, bytes);
    return STATUS_OK;
}

/* A word that names a file, alone or after the '=' of an option, gets that file's full path. */
static Status append_word(char **command, const char *word, bool resolves)
{
    const char *equals = word[0] == '-' ? strchr(word, '=') : NULL, *name = equals ? equals + 1 : word;
    OWNED char *path = resolves ? realpath(name, NULL) : NULL;
    return text_print(command, "%s %.*s%s", *command, (int)(name - word), word, path ? path : name);
}

/* A shell hands its process to its last command, so the cases of a scan can look like the ranks of one job.
 */
static Status check_same_job(const Communicator *comm, const char *tool, int argc, char **argv)
{
    OWNED char *folder = getcwd(NULL, 0), *first_folder = NULL, *command = NULL, *first_command = NULL;
    TRY(text_of_first(&first_folder, comm, folder ? folder : ""));
    bool folders_differ = comm_reduce(comm, folder && strcmp(folder, first_folder) != 0, MAXIMUM) > 0;
    TRY(text_print(&command, "%s", tool));
    for (int n = 1; n < argc; n++)
        TRY(append_word(&command, argv[n], folders_differ));
    TRY(text_of_first(&first_command, comm, command));
    if (strcmp(command, first_command) == 0)
        return comm_agree(comm, STATUS_OK);
    return comm_agree(comm,
                      failure("ranks share one job, but rank 0 was given '%s' and rank %d '%s'. To run a "
                              "case on each rank, set EXPIC_MPI=off",
                              first_command, comm->rank, command));
}

static void insist(Status status)
{
    if (status.error)
        abandon(status);
}

const Communicator *launch_join(const char *tool, int argc, char **argv)
{
    const Launcher launcher = launcher_find();
    Communicator *comm = NULL;
    insist(join(&comm, &launcher));
    if (comm) {
        comm->abandon = abandon;
        message_set_comm(comm);
        atexit(comm->finish);
        insist(check_all_joined(comm, &launcher));
        insist(check_same_job(comm, tool, argc, argv));
    }
    if (comm || launcher.is_parent)
        launcher_advise_on_binding(&launcher);
    return comm;
}
