/* This rank's part of the grid, cut into tiles. They stand still in the laboratory, so a moving window moves
 * no particle. */
#pragma once

#include "libcore/grid/grid.h"
#include "libcore/particles/guard_bits.h"

/* Particles go this many cells into an absorbing layer, where it is still weak. Their whole shape has left
 * the box by then, and warm ones at the front of a window are not lost before it catches up. */
enum { PARTICLE_DEPTH = 4 };

/* Tiles of one colour never touch the same node, so they can deposit at the same time. */
enum { TILE_COLOURS = 8 };

/* Whether particles have a position along an axis. `geometry` may be a number of dimensions. */
INLINE bool has_axis(int geometry, int axis)
{
    return axis == Z || geometry > axis + 1;
}

/* Whether they have a shape along it too. */
INLINE bool has_mesh(Geometry geometry, int axis)
{
    return has_axis(geometry, axis) && (geometry != CYLINDRICAL || axis != Y);
}

/* Large enough to make the margins cheap, and small enough for the second-level cache. */
INLINE int tile_cells(Geometry geometry, int axis)
{
    if (!has_mesh(geometry, axis))
        return 1;
    return geometry == CARTESIAN_1D ? 64 : (geometry == CARTESIAN_3D ? 8 : 16) * (axis == Z ? 2 : 1);
}

typedef struct {
    const Grid *grid;
    Geometry geometry;
    int cells[AXES], count[AXES], total;
    int64_t
        passed[AXES]; /* tiles before the first: those of other ranks, and those that the window has left */
} Tiling;

typedef struct TilePlace {
    int index[AXES];
    int corner[AXES];        /* the node at its position 0, counted from this rank's first */
    double origin[AXES];     /* the same, in cells from zero */
    FixedPoint format[AXES]; /* of its positions */
    int harmonics;           /* of a cylinder; else 0 */
} TilePlace;

/* Valid until the window next moves. */
Tiling tiling_of(const Grid *grid);

static inline int tiling_number(const Tiling *tiling, const int index[AXES])
{
    return (index[X] * tiling->count[Y] + index[Y]) * tiling->count[Z] + index[Z];
}

TilePlace tiling_place(const Tiling *tiling, int tile);

/* How many tiles have a colour, and the n-th of them. */
int tiling_colour_count(const Tiling *tiling, int colour);
int tiling_colour_tile(const Tiling *tiling, int colour, int n);

/* Waits until another thread has marked each neighbour of an earlier colour as done. Tiles that are handed
 * out in the order of their colours can thus add to the grid in that order, with no barrier between the
 * colours. */
void tiling_await_turn(const Tiling *tiling, const TilePlace *place, const bool *done);

/* Lets the threads visit each row of tiles along z, given by its first tile, but never two neighbours at
 * once. */
Status tiling_each_row(const Tiling *tiling,
                       Status (*visit)(const void *context, const Tiling *tiling, int tile),
                       const void *context);

/* Wraps a position, in cells from zero, on the periodic axes. */
void tiling_wrap(const Tiling *tiling, double position[AXES]);

/* The tile of a position, in cells from zero, which is first wrapped on the periodic axes. */
int tiling_locate(const Tiling *tiling, double position[AXES]);

/* The node past which particles leave through an absorbing end. */
static inline int axis_exit(const Axis *axis, int side)
{
    return axis_edge(axis, side) + (side == LOW ? -PARTICLE_DEPTH : PARTICLE_DEPTH);
}
