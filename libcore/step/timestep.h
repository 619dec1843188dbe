/* Choosing and checking the time step. Times are in s. */
#pragma once

#include "libcore/state/state.h"

/* Half a cell of light travel, or less where stability or the plasma frequency asks for it. */
double timestep_default(const State *state);

/* Fails, giving the limit, if the state's time step is unstable. */
Status timestep_check(const State *state);

/* The part of that check which plasma loaded by the window can change. */
Status timestep_check_plasma(const State *state);
