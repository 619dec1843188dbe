/* A state that ranks share. */
#pragma once

#include "libcore/state/state.h"

/* Gives this rank its part of the grid, for a state that has its matrices and no arrays yet. Without a
 * communicator it does nothing. */
Status state_decompose(State *state, const Communicator *comm);

/* Moves the cuts along an axis, and with them the fields and the particles. */
Status state_recut(State *state, int axis, const int *cut);
