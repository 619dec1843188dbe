/* Particles that pass between ranks. All ranks call these. */
#pragma once

#include "libcore/particles/migrate.h"

/* Takes the particles of an outbox to the ranks that hold their places, this one included, and empties it. If
 * they come from `nearby`, only the ranks around this one are asked. */
Status species_deliver(Species *species, const Grid *grid, Outbox *parcel, bool nearby);

/* The same for those in the tiles' outboxes that are bound for another rank. */
Status species_emigrate(Species *species, const Grid *grid, const Outbox *outboxes);

/* Moves to `parcel` the particles of this rank's rearmost cells, if the window is about to give those to
 * another. */
Status species_evict(Outbox *parcel, Species *species, const Grid *grid);

/* From tiles on the grid as it was cut `before`. */
Status species_redistribute(Species *species, const Grid *before, const Grid *grid);

/* Sets the species' total, and the particles on earlier ranks. */
Status species_take_census(Species *species, const Grid *grid);
