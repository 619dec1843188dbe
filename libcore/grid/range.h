/* Evenly spaced nodes of a grid. */
#pragma once

#include "libcore/grid/grid.h"

typedef struct {
    int first[AXES], count[AXES], stride[AXES];
} NodeRange;

/* All nodes inside the absorbing layers. */
NodeRange range_inside(const Grid *grid);

/* The number in the grid of the n-th node along an axis. It may have a fraction. */
static inline double range_node(const NodeRange *range, int axis, double n)
{
    return range->first[axis] + n * range->stride[axis];
}

/* The reverse, for a position in m. */
double range_place(const NodeRange *range, const Grid *grid, int axis, double metres);

/* Those that this rank holds, which may be none. `skipped` gets the number before them. */
NodeRange range_held(int skipped[AXES], const NodeRange *range, const Grid *grid);

/* Keeps every `stride`-th node, or on an axis where `at` (m) is not NaN, the nearest one. */
Status range_narrow(NodeRange *range, const Grid *grid, const double at[AXES], const int stride[AXES]);
