/* Where the time of a run went. */
#pragma once

#include "libcore/step/step.h"

void timings_report(const Simulation *simulation, int64_t steps);
