/* Bunches in a boosted frame. At its first time a bunch would lie centimetres upstream, and be wider than the
 * box. So each particle waits, and enters just before the laboratory's start. It leaves the opposite charge
 * behind, as if it came out of a foil, and so Gauss's law stays exact. */
#pragma once

#include "libcore/state/state.h"

/* Particles and light enter so many of the laboratory's cells of light travel early, by the grid's clock. */
enum { ENTRY_LEAD = 8 };

/* Whether a state in the laboratory frame has a plasma in its box that has been advanced. */
bool state_is_in_plasma(const State *state);

/* The uz above which a particle keeps up with the state's wake. */
double trapped_momentum(const State *state);

/* All of a bunch enter, and of other species those with uz above `trapped`. The rest are loaded anew. */
static inline bool particle_enters(const Species *species, const Particle *particle, double trapped)
{
    return species_is_bunch(species) || particle->value[MOMENTUM + Z] > trapped;
}

/* Gives a species of a state in the laboratory frame its waiting list for a boosted grid. */
Status bunch_make_waiting(Species *species, const State *state, const Grid *boosted);

/* Lets those in that are due within the next step. */
Status bunches_admit(State *state);
