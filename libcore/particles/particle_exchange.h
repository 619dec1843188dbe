/* Particles that pass between ranks. All ranks call these. */
#pragma once

#include "libcore/particles/migrate.h"

/* Takes the particles of a send buffer to the ranks that hold their places, this one included, and empties
 * it. If they come from `nearby`, only the ranks around this one are asked. */
Status particles_exchange(Species *species, const Grid *grid, SendBuffer *outgoing, bool nearby);

/* The same for those in the tiles' send buffers that are bound for another rank. */
Status particles_exchange_leaving(Species *species, const Grid *grid, const SendBuffer *send_buffers);

/* Moves to `outgoing` the particles of this rank's rearmost cells, if the window is about to give those to
 * another. */
Status particles_take_rear_cells(SendBuffer *outgoing, Species *species, const Grid *grid);

/* From tiles on the grid as it was cut `before`. */
Status species_redistribute(Species *species, const Grid *before, const Grid *grid);

/* Sets the species' total, and the particles on earlier ranks. */
Status species_count_globally(Species *species, const Grid *grid);
