/* Where the time of a run went. */
#pragma once

#include "libcore/step/step.h"

/* Under MPI, they are rank 0's. `before` is its traffic at the start of the run. */
void timings_report(const Simulation *simulation, int64_t steps, Traffic before);
