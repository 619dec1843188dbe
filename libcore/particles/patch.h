/* A tile's own copy of the fields and its own buffer of current, with the components of a node side by side.
 */
#pragma once

#include "libcore/maxwell/supersample.h"
#include "libcore/particles/shape.h"
#include "libcore/particles/tiling.h"

/* Values per node, padded to whole vectors: E and B, and J. */
enum { FIELD_SLOTS = 8, CURRENT_SLOTS = 4 };

/* The nodes of a patch along an axis, on a grid that is `refinement` times finer than the tile's. */
INLINE int patch_nodes(int dimensions, int shape, int refinement, int axis)
{
    return has_axis(dimensions, axis)
               ? refinement * tile_cells(dimensions, axis) + 2 * shape_margin(shape) + 1
               : 1;
}

typedef struct {
    int dimensions, shape;
    int refinement; /* of the fields: 2 if they are supersampled, and else 1 */
    Real *fields, *current;
} Patch;

Status patch_create(Patch *patch, int dimensions, int shape, int refinement);
void patch_free(Patch *patch);

/* Copies in the six components on the nodes, whose halos are filled. */
void patch_load(const Patch *patch, const TilePlace *place, const Field *nodes);
void patch_load_fine(const Patch *patch, const TilePlace *place, const FineFields *fine);

/* Adds the buffer to the three components of the current, halos included, and leaves it zeroed. */
void patch_unload(const Patch *patch, const TilePlace *place, const Field *current);
