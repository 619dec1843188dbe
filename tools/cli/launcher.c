#include "tools/cli/launcher.h"

#include "libcore/base/memory.h"
#include "tools/cli/message.h"

#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Of Open MPI; MPICH and Intel MPI; MVAPICH; and Slurm, which comes last because the others run within it. */
static const char *const size_variables[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE",
                                             "SLURM_STEP_NUM_TASKS"};

static bool is_inherited(const char *variable, const char *value)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%ld/environ", (long)getppid());
    FILE *file = fopen(path, "r");
    OWNED char *entry = NULL;
    size_t capacity = 0, length = strlen(variable);
    bool found = false;
    while (file && !found && getdelim(&entry, &capacity, '\0', file) > 0)
        found = strncmp(entry, variable, length) == 0 && entry[length] == '=' &&
                strcmp(entry + length + 1, value) == 0;
    if (file)
        fclose(file);
    return found;
}

Launcher launcher_find(void)
{
    Launcher found = {0};
    for (int n = 0; n < LENGTH(size_variables) && !found.is_parent; n++) {
        const char *size = getenv(size_variables[n]);
        if (!size)
            continue;
        bool is_parent = !is_inherited(size_variables[n], size);
        if (is_parent || !found.variable)
            found = (Launcher){size_variables[n], (int)strtol(size, NULL, 10), is_parent};
    }
    return found;
}

/* Those that the job has on this machine. A script that was launched is bound too, and so cannot tell. */
static int cores_of_job(const Launcher *launcher)
{
    cpu_set_t cores;
    return launcher->is_parent && sched_getaffinity(getppid(), sizeof cores, &cores) == 0
               ? CPU_COUNT(&cores)
               : (int)sysconf(_SC_NPROCESSORS_ONLN);
}

void launcher_advise_on_binding(const Launcher *launcher)
{
    int cores = omp_get_num_procs(), threads = omp_get_max_threads();
    if (!launcher->variable || cores >= cores_of_job(launcher))
        return;
    const char *neighbours = getenv("OMPI_COMM_WORLD_LOCAL_SIZE"), *asked = getenv("OMP_NUM_THREADS");
    bool is_slurm = strncmp(launcher->variable, "SLURM", 5) == 0;
    if (threads > cores)
        warn("a rank has %d threads, but is bound to %d core%s; give %s", threads, cores,
             cores > 1 ? "s" : "", is_slurm ? "srun --cpus-per-task" : "mpirun --bind-to none");
    else if (launcher->is_parent && neighbours && !(asked && *asked) &&
             strtol(neighbours, NULL, 10) * cores < cores_of_job(launcher))
        warn("mpirun has bound each rank to %d of the %d cores, and the rest stay idle; give it --bind-to "
             "none, "
             "and set OMP_NUM_THREADS",
             cores, cores_of_job(launcher));
}
