/* The particles that push_kernel.c works on at a time, and what it finds out about them on the way. */
#pragma once

#include "libcore/base/vector.h"
#include "libcore/particles/push.h"

enum { BATCH = 256 / sizeof(Real) };

typedef struct {
    _Alignas(VECTOR_BYTES) Real weight[AXES][MAX_SHAPE + 1][BATCH];
    Real field[2 * AXES][BATCH];
    Real velocity[AXES][BATCH], gamma[BATCH];
    Real mean[AXES][MAX_SHAPE + 2][BATCH], change[AXES][MAX_SHAPE + 2][BATCH],
        flux[AXES][MAX_SHAPE + 2][BATCH];
    Quad gathered[BATCH], mean_z[BATCH], change_z[BATCH], flux_z[BATCH]; /* the same, by particle */
    int corner[BATCH];        /* the first node of the patch that the particle touches */
    int node[AXES][BATCH];    /* its index along each axis, or 0 along an absent one */
    int crossed[AXES][BATCH]; /* 1 if its move touches one node more */
    Real *column[COLUMNS];
    Guards *position_guards, *momentum_guards;
    int count;
} Batch;

/* The nodes that a particle at rest touches along an axis. */
INLINE int span(int dimensions, int shape, int axis)
{
    return has_axis(dimensions, axis) ? shape + 1 : 1;
}
