/* The Maxwell-Jüttner distribution. */
#pragma once

#include "libcore/loading/random.h"

/* Draws p/mc from a plasma at kT/mc² = `theta` in its own frame, which moves with the momentum `drift`. */
void thermal_momentum(double momentum[3], double theta, const double drift[3], Random *random);
