/* The Maxwell-Jüttner distribution. */
#pragma once

#include "libcore/loading/random.h"

/* Draws p/mc from a plasma at kT/mc² = `theta` in its own frame, which moves with the momentum `drift`. */
void thermal_momentum(double momentum[3], double theta, const double drift[3], Random *random);

/* At one time of a frame that is boosted by `speed` (c), a plasma has 1 - speed·vz times as many particles of
 * each velocity. This reverses some of a distribution that is even in z, to make it so. */
void thermal_boost(double momentum[3], double speed, Random *random);
