/* Stretching of an axis, for every device. The grid is uniform in a coordinate u, and a point lies at g(u).
 * The slope of g is 1 near zero, and rises smoothly to a factor (Majorosi, Hafz and Lécz). */
#pragma once

#include "libcore/base/real.h"

/* Lengths are in the unit of u. */
typedef struct {
    double excess; /* the factor minus 1; 0 for a uniform axis */
    double inner, transition;
} Stretch;

INLINE double stretch_progress(Stretch stretch, double u)
{
    double progress = (fabs(u) - stretch.inner) / stretch.transition;
    return progress < 0 ? 0 : progress > 1 ? 1 : progress;
}

INLINE double stretch_map(Stretch stretch, double u)
{
    double s = stretch_progress(stretch, u), beyond = fabs(u) - stretch.inner - stretch.transition;
    return u + copysign(stretch.excess *
                            (stretch.transition * s * s * s * (1 - s / 2) + (beyond > 0 ? beyond : 0)),
                        u);
}

INLINE double stretch_slope(Stretch stretch, double u)
{
    double s = stretch_progress(stretch, u);
    return 1 + stretch.excess * s * s * (3 - 2 * s);
}

/* A step of Newton's method for g(u) = `wanted`. */
INLINE double stretch_improve(Stretch stretch, double u, double wanted)
{
    return u - (stretch_map(stretch, u) - wanted) / stretch_slope(stretch, u);
}

/* The change of u for a move of up to a cell. */
INLINE double stretch_move(Stretch stretch, double u, double distance)
{
    double wanted = stretch_map(stretch, u) + distance, moved = u + distance / stretch_slope(stretch, u);
    UNROLL
    for (int step = 0; step < 3; step++)
        moved = stretch_improve(stretch, moved, wanted);
    return moved - u;
}
