/* What a launcher such as mpirun or srun has told this process, and where it has put it. */
#pragma once

#include <stdbool.h>

typedef struct {
    const char *variable; /* of the environment, that gives `ranks`; NULL if there is no launcher */
    int ranks;
    bool is_parent; /* it has started this process, and not a script that runs it */
} Launcher;

Launcher launcher_find(void);

/* Warns if the launcher has bound this rank to fewer cores than its threads could use. */
void launcher_advise_on_binding(const Launcher *launcher);
