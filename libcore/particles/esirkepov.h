/* The charge-conserving deposit of the current (Esirkepov, Comput. Phys. Commun. 135, 144), for every device.
 *
 * A move is described along each axis by itself. The current along an axis is then its own flux, times
 * mean·mean + change·change/12 of the other two. */
#pragma once

#include "libcore/particles/shape.h"

/* What a move does to the weight of one node along one axis. */
typedef struct {
    Real mean, change;
    Real flux; /* the fraction of the particle that has crossed the half point above, times `strength` */
} WeightChange;

/* The same for all nodes that it touches along the axis. */
typedef struct {
    WeightChange node[MAX_SHAPE + 2];
    int first;   /* of those nodes, counted from the margin */
    int crossed; /* 1 if it touches one more than a particle at rest does */
} ShapeChange;

/* Weight k of a shape that starts at node 0, or at node 1 if `late` is 1. Multiplying by it takes no branch.
 */
INLINE Real shape_aligned(int order, const Real weight[MAX_SHAPE + 1], int k, Real late)
{
    Real own = k <= order ? weight[k] : 0, previous = k > 0 ? weight[k - 1] : 0;
    return k == 0 ? own - late * own : k > order ? late * previous : own + late * (previous - own);
}

/* For a move of up to a cell that ends at `position`. `first` and `before` are what shape_at gave for its
 * start. */
INLINE ShapeChange shape_change(int order, int first, const Real before[MAX_SHAPE + 1], Real position,
                                Real strength)
{
    /* A NaN fails both comparisons, which keeps it inside the patch until it is reported. */
    Real coordinate = shape_coordinate(order, position), node = (Real)first;
    Real up = coordinate >= node + 1 ? 1 : 0, down = coordinate < node ? 1 : 0, shift = up - down;
    Real after[MAX_SHAPE + 1], flux = 0;
    shape_weights(order, coordinate - (node + shift), after);
    ShapeChange move;
    move.first = (int)(node - down);
    move.crossed = (int)(up + down);
    UNROLL
    for (int k = 0; k <= order + 1; k++) {
        Real start = shape_aligned(order, before, k, down),
             change = shape_aligned(order, after, k, up) - start;
        flux -= strength * change;
        move.node[k].mean = start + change / 2;
        move.node[k].change = change;
        move.node[k].flux = flux;
    }
    return move;
}

/* The current along the axis of `own`. The CPU forms the same product for a row of nodes at a time. */
INLINE Real esirkepov_current(WeightChange own, WeightChange second, WeightChange third)
{
    return own.flux * (second.mean * third.mean + second.change * third.change * (Real)(1.0 / 12));
}
