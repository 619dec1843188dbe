/* The nodes that one particle touches, and its weights on them, for every device. */
#pragma once

#include "libcore/grid/grid.h"
#include "libcore/particles/shape.h"

typedef struct {
    int first[AXES], nodes[AXES];
    Real weight[AXES][MAX_SHAPE + 1];
    int harmonics; /* in a cylinder it goes to these instead of the nodes along y; else 0 */
    double turns;  /* its azimuth there */
} Footprint;

/* One node, as along absent axes. */
INLINE Footprint footprint_of_point(void)
{
    Footprint footprint = {{0, 0, 0}, {1, 1, 1}, {{1}, {1}, {1}}, 0, 0};
    return footprint;
}

/* Spreads it along an axis, for a particle that lies `position` cells past the node `corner`. */
INLINE void footprint_spread(Footprint *footprint, int axis, int shape, int corner, Real position)
{
    footprint->first[axis] =
        corner + shape_at(shape, position, footprint->weight[axis]) - shape_margin(shape);
    footprint->nodes[axis] = shape + 1;
}

/* Sums it along z onto one plane, with the `count` weights of a filter's row that starts at the node `first`.
 */
INLINE void footprint_project(Footprint *footprint, int first, int count, const double *weight)
{
    double sum = 0;
    for (int k = 0, j = footprint->first[Z] - first; k < footprint->nodes[Z]; k++, j++)
        sum += j >= 0 && j < count ? weight[j] * footprint->weight[Z][k] : 0;
    footprint->first[Z] = 0;
    footprint->nodes[Z] = 1;
    footprint->weight[Z][0] = (Real)sum;
}
