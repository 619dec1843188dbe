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

/* Weight k of a shape that starts at node 0, or at node 1 if `late` is 1. Multiplying by it takes no branch.
 */
INLINE Real shape_aligned(int order, const Real weight[MAX_SHAPE + 1], int k, Real late)
{
    Real own = k <= order ? weight[k] : 0, previous = k > 0 ? weight[k - 1] : 0;
    return k == 0 ? own - late * own : k > order ? late * previous : own + late * (previous - own);
}

/* What a move does to one node of one axis, in Esirkepov's deposit (Comput. Phys. Commun. 135, 144).
 * The current along an axis is its flux, times mean·mean + change·change/12 of the other two axes. */
typedef struct {
    Real mean, change;
    Real flux; /* the share of the particle that has crossed the half point above, times `strength` */
} Passage;

INLINE Passage shape_passage(Real before, Real after, Real flux_below, Real strength)
{
    Real change = after - before;
    Passage passage = {before + change / 2, change, flux_below - strength * change};
    return passage;
}

INLINE Real passage_current(Passage own, Passage second, Passage third)
{
    return own.flux * (second.mean * third.mean + second.change * third.change * (Real)(1.0 / 12));
}
