#include "tools/cli/launch.h"

#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "tools/cli/module.h"
#include "tools/cli/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What Open MPI, MPICH and Slurm tell a process about the number of ranks. */
static const char *const size_variables[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};

static bool parent_has(const char *variable)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%ld/environ", (long)getppid());
    FILE *file = fopen(path, "r");
    OWNED char *entry = NULL;
    size_t capacity = 0, length = strlen(variable);
    bool found = false;
    while (file && !found && getdelim(&entry, &capacity, '\0', file) > 0)
        found = strncmp(entry, variable, length) == 0 && entry[length] == '=';
    if (file)
        fclose(file);
    return found;
}

/* If the launcher has started a script, the tools in it run on their own, as in a scan with a case per rank.
 */
static bool is_launched(void)
{
    for (int n = 0; n < LENGTH(size_variables); n++) {
        const char *size = getenv(size_variables[n]);
        if (size)
            return strtol(size, NULL, 10) > 1 && !parent_has(size_variables[n]);
    }
    return false;
}

static void abandon(Status status)
{
    exit(exit_status(status));
}

static Status join(Team **team)
{
    const char *stated = getenv("EXPIC_MPI");
    int wanted = is_launched();
    if (stated && *stated)
        TRY(status_within("EXPIC_MPI", name_find(&wanted, "value", stated, switch_names)));
    if (!wanted)
        return STATUS_OK;
    TeamStart *start = NULL;
    TRY(module_load(&start, (Module){"mpi.so", "expic_team_start", "MPI and PnetCDF", .is_global = true}));
    *team = start();
    return STATUS_OK;
}

const Team *launch_join(void)
{
    Team *team = NULL;
    if (exit_status(join(&team)) != EXIT_DONE)
        exit(EXIT_FAILED);
    if (!team)
        return NULL;
    team->abandon = abandon;
    message_set_team(team);
    atexit(team->finish);
    return team;
}
