/* Gauss's law for a whole state. The charge is that which the fields see: filtered like the current. */
#pragma once

#include "libcore/state/state.h"

/* The largest residual inside the absorbing layers, over the largest charge density of one species, or over
 * e·nc if there is none. */
Status gauss_error(double *error, const State *state);

/* Adds the electrostatic field that makes the error at most `tolerance`, or as small as rounding allows. A
 * state that is that good already is left as it is. */
Status gauss_enforce(State *state, double tolerance);
