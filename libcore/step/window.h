/* The moving window. The grid follows it along z, a whole cell at a time. */
#pragma once

#include "libcore/sources/plasma.h"

/* Fails if the state has a window that cannot move. */
Status window_check(const State *state);

/* Lets the window run for one time step, and loads the plasma that it meets with each species' loader. */
Status window_move(State *state, const PlasmaLoader *loaders);
