/* Joining the other ranks, if the tool was started by mpirun or srun. */
#pragma once

#include "libcore/parallel/communicator.h"

/* Returns the communicator, or NULL if the tool runs alone. It stops the tool if MPI cannot be had, if the
 * ranks do not find each other, or if they were not all given the same job. */
const Communicator *launch_join(const char *tool, int argc, char **argv);
