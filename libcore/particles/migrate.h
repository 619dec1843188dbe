/* Particles that leave their tile: to a neighbour, around a periodic axis, or out of the box. */
#pragma once

#include "libcore/grid/field.h"
#include "libcore/particles/species.h"

enum { ANOTHER_RANK = -1 };

typedef struct SendBuffer {
    int count, capacity;
    int *destination; /* a tile, or ANOTHER_RANK */
    Particle *particle;
} SendBuffer;

/* Whether some of a tile lies past the point where particles leave the box. */
bool tile_meets_exit(const Tiling *tiling, const TilePlace *place);

/* Moves the particles that are outside their tile to its send buffer. Those that have left the box are
 * dropped, and their charge stays in `background` (halos to be folded), as it would on a wall: `*lost` is
 * then set. */
Status migrate_sweep(SendBuffer *buffer, bool *lost, const Species *species, const Tiling *tiling, int tile,
                     const Field *background, int shape, TileScan *last_outside);

/* Appends to a tile what its neighbours' send buffers hold for it, in an order that threads cannot change. */
Status migrate_collect(const Species *species, const Tiling *tiling, int tile,
                       const SendBuffer *send_buffers);

/* Adds to a buffer copies of this rank's particles in a range of z, in cells from zero. */
Status particles_between(SendBuffer *found, const Species *species, const Grid *grid, const double *z_range);

Status send_buffer_add(SendBuffer *buffer, int destination, const Particle *particle);
void send_buffer_free(SendBuffer *buffer);
