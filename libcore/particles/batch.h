/* The particles that push_kernel.c works on at a time, and what it finds out about them on the way. */
#pragma once

#include "libcore/base/vector.h"
#include "libcore/particles/push.h"

enum { BATCH = 256 / sizeof(Real) };

/* They are in double precision always, because a small move far from the axis changes them very little. */
typedef struct {
    double cos[BATCH], sin[BATCH];
} Azimuths;

typedef struct {
    _Alignas(VECTOR_BYTES) Real weight[AXES][MAX_SHAPE + 1][BATCH];
    Real field[2 * AXES][BATCH];
    Real velocity[AXES][BATCH], gamma[BATCH];
    Real mean[AXES][MAX_SHAPE + 2][BATCH], change[AXES][MAX_SHAPE + 2][BATCH],
        flux[AXES][MAX_SHAPE + 2][BATCH];
    Quad gathered[BATCH], mean_z[BATCH], change_z[BATCH], flux_z[BATCH]; /* the same, by particle */
    int corner[BATCH];                   /* the first node of the patch that the particle touches */
    int node[AXES][BATCH];               /* its index along each axis, or 0 along an absent one */
    int crossed[AXES][BATCH];            /* 1 if its move touches one node more */
    Real harmonic[MAX_HARMONICS][BATCH]; /* in a cylinder: the weights of the gather, */
    Azimuths before, after;              /* the azimuths at the ends of the move, */
    Real angle[BATCH];                   /* and the angle between them */
    Real charged_weight[BATCH];
    Real *column[COLUMNS];
    Guards *position_guards, *momentum_guards;
    int count;
} Batch;

/* The nodes that a particle at rest touches along an axis. */
INLINE int span(Geometry geometry, int shape, int axis)
{
    return has_mesh(geometry, axis) ? shape + 1 : 1;
}
