/* The highest density that a moving window will load. */
#pragma once

#include "libcore/state/state.h"

/* In m⁻³, within `duration` (s) from now. With `for_good`, it is the highest ever instead, unless the density
 * grows without end. All ranks get the same answer. */
Status peak_density_ahead(double *peak, const State *state, const Species *species, double duration,
                          bool for_good);
