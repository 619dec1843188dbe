/* Bunches in a boosted frame. At its first time a bunch would lie centimetres upstream, and be wider than the
 * box. So each particle waits, and enters just before the laboratory's start. It leaves the opposite charge
 * behind, as if it came out of a foil, and so Gauss's law stays exact. */
#pragma once

#include "libcore/state/state.h"

/* Particles and light enter so many of the laboratory's cells of light travel early, by the grid's clock. */
enum { ENTRY_LEAD = 8 };

/* Gives a species of a state in the laboratory frame its waiting list for a boosted grid. */
Status bunch_make_waiting(Species *species, const Grid *laboratory, const Grid *boosted);

/* Lets those in that are due within the next step. */
Status bunches_admit(State *state);
