/* The time step keeps div E - ρ as it finds it, so an error in the input acts as a fixed charge. */
#pragma once

#include "libcore/state/state.h"

/* Warns if the state breaks Gauss's law by enough to matter. It costs about one step, on all ranks. */
Status gauss_check(const State *state);
