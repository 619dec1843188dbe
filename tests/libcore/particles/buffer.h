#pragma once

#include "libcore/particles/patch.h"

/* The current that a patch's buffer holds for a node: a lane each of its own quad and of the three before. */
static inline double buffered_current(const Patch *patch, const int node[AXES], int component)
{
    double sum = 0;
    for (int lane = 0; lane < QUAD && lane <= node[Z]; lane++)
        sum += patch_current(patch, (int[]){node[X], node[Y], node[Z] - lane}, component)[lane];
    return sum;
}
