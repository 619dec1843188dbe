/* The B-spline shape of one particle along one axis, for every device. Positions are in cells. */
#pragma once

#include "libcore/base/real.h"

enum { MAX_SHAPE = 4 };

/* The nodes beyond a tile's edge that its particles can touch, after moving up to a cell. */
INLINE int shape_margin(int order)
{
    return order / 2 + 1;
}

/* A position measured such that its whole part is the first node it touches, counted from the margin. */
INLINE Real shape_coordinate(int order, Real position)
{
    return position + ((Real)shape_margin(order) + (Real)0.5 * (Real)(1 - order));
}

/* The weights of order + 1 nodes, from the fraction of the shape coordinate (de Boor's recurrence). */
INLINE void shape_weights(int order, Real fraction, Real weight[MAX_SHAPE + 1])
{
    weight[0] = (Real)1 / (order < 2 ? 1 : order == 2 ? 2 : order == 3 ? 6 : 24); /* 1/order! */
    UNROLL
    for (int n = 1; n <= order; n++) {
        weight[n] = fraction * weight[n - 1];
        UNROLL
        for (int k = n - 1; k > 0; k--)
            weight[k] = (fraction + (Real)(n - k)) * weight[k - 1] + ((Real)(k + 1) - fraction) * weight[k];
        weight[0] *= 1 - fraction;
    }
}

/* The weights of a particle at a position. Returns the first node that it touches, counted from the margin.
 */
INLINE int shape_at(int order, Real position, Real weight[MAX_SHAPE + 1])
{
    Real coordinate = shape_coordinate(order, position);
    int node = (int)coordinate;
    shape_weights(order, coordinate - (Real)node, weight);
    return node;
}
