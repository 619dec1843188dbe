/* A tile's own copy of the fields, and its own buffer of current. */
#pragma once

#include "libcore/base/cpu.h"
#include "libcore/maxwell/supersample.h"
#include "libcore/particles/shape.h"
#include "libcore/particles/tiling.h"

/* The first four of a node's fields lie side by side in one array, and the last two in another, so that a
 * particle reads a row of nodes as whole vectors. */
enum { QUAD = 4, PAIR = COMPONENTS - QUAD };

/* The nodes of a patch along an axis, on a grid that is `refinement` times finer than the tile's. */
INLINE int patch_nodes(Geometry geometry, int shape, int refinement, int axis)
{
    return has_mesh(geometry, axis) ? refinement * tile_cells(geometry, axis) + 2 * shape_margin(shape) + 1
                                    : 1;
}

/* In the buffer, a node has a quad for each component of the current: what is to be added to it and to the
 * next three along z. Particles thus always write whole quads. Those of neighbours along the inner axis lie
 * side by side, so that one vector can hold two of them in single precision. */
INLINE int inner_axis(Geometry geometry)
{
    return has_mesh(geometry, Y) ? Y : X;
}

INLINE int current_quad(Geometry geometry, int shape, int outer, int inner, int k, int component)
{
    int quads_per_vector = sizeof(Real) == sizeof(float) ? 2 : 1;
    int row = round_up(patch_nodes(geometry, shape, 1, inner_axis(geometry)), quads_per_vector);
    return ((outer * patch_nodes(geometry, shape, 1, Z) + k) * AXES + component) * row + inner;
}

/* In a cylinder, the harmonics lie one after the other, each like the patch of a plane. */
typedef struct {
    Geometry geometry;
    int shape, harmonics;
    int refinement; /* of the fields: 2 if they are supersampled, and else 1 */
    Real *quads, *pairs, *current;
} Patch;

static inline Real *patch_field(const Patch *patch, ptrdiff_t node, int component)
{
    return component < QUAD ? patch->quads + QUAD * node + component
                            : patch->pairs + PAIR * node + component - QUAD;
}

static inline Real *patch_current(const Patch *patch, const int node[AXES], int component)
{
    int inner = inner_axis(patch->geometry);
    return patch->current + (ptrdiff_t)QUAD * current_quad(patch->geometry, patch->shape, node[X + Y - inner],
                                                           node[inner], node[Z], component);
}

/* `harmonics` is 1 but in a cylinder. */
Status patch_create(Patch *patch, Geometry geometry, int harmonics, int shape, int refinement);
void patch_free(Patch *patch);

/* The nodes of a patch that a grid of `size` points has too. The tiles at its ends stick out of it. */
typedef struct {
    int nodes[AXES], from[AXES], to[AXES];
    int offset[AXES]; /* the index in the grid of the patch's node 0 */
    int inner;
} Overlap;

Overlap patch_overlap(const Patch *patch, const TilePlace *place, const int size[AXES], int refinement,
                      int unused_rim);

static inline ptrdiff_t overlap_row(const Overlap *overlap, int i, int j)
{
    return (ptrdiff_t)(overlap->inner == Y ? i * overlap->nodes[Y] + j : j * overlap->nodes[X] + i) *
           overlap->nodes[Z];
}

/* patch_load copies in the six components on the nodes, whose halos are filled. patch_unload adds the buffer
 * to the three of the current, halos included, and leaves it zeroed. */
typedef void PatchTransfer(const Patch *patch, const TilePlace *place, const Field *field);
DECLARE_KERNEL(PatchTransfer, patch_load);
DECLARE_KERNEL(PatchTransfer, patch_unload);

void patch_load_fine(const Patch *patch, const TilePlace *place, const FineFields *fine);

/* Upper bounds on |E| and |B| at any particle. Nodes that the last load left alone can only raise them. */
void patch_bounds(double *electric, double *magnetic, const Patch *patch);
