/* Where a pulse comes to its focus, and what it is like there. */
#pragma once

#include "libcore/lasers/pulse.h"

/* `mean_square` is that of E over the period of the waves. An envelope is propagated to find the rest: its
 * focus is where its spot has the least effective area, (∫F)²/∫F² for the fluence F, and its waist is that of
 * a round Gaussian with this area. */
Status pulse_measure(PulseMeasures *measures, const Pulse *pulse, double mean_square);
