/* A factor on a plasma's density, given on a rectangular mesh, or in r and z. */
#pragma once

#include "libcore/grid/grid.h"

#include <stddef.h>

enum { MAX_MAP_POINTS = 1 << 30 };

typedef struct {
    int count[AXES];  /* 1 on an axis that it does not depend on */
    double *at[AXES]; /* m, rising */
    double *factor;   /* z varies fastest; NULL if there is no map */
    double peak;      /* with azimuthal modes, a bound on it */

    /* Then the first axis is r, so the map depends on both x and y. The second counts azimuthal modes: the
     * mean, and then the amplitudes of cos θ, sin θ, cos 2θ and so on. */
    bool radial;
} DensityMap;

static inline size_t map_points(const DensityMap *map)
{
    return (size_t)map->count[X] * (size_t)map->count[Y] * (size_t)map->count[Z];
}

static inline const char *map_axis_name(const DensityMap *map, int axis)
{
    return !map->radial || axis == Z ? axis_names[axis] : axis == X ? "r" : "mode";
}

/* Zeros, for a map whose counts are set. */
Status map_allocate(DensityMap *map);

/* Checks the values, and finds their peak. */
Status map_prepare(DensityMap *map);

void map_free(DensityMap *map);

/* Linear between the points, and level beyond them. */
double map_value(const DensityMap *map, const double position[AXES]);
