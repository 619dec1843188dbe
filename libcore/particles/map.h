/* A factor on a plasma's density, given on a rectangular mesh. */
#pragma once

#include "libcore/grid/grid.h"

#include <stddef.h>

enum { MAX_MAP_POINTS = 1 << 30 };

typedef struct {
    int count[AXES];  /* 1 on an axis that it does not depend on */
    double *at[AXES]; /* m, rising */
    double *factor;   /* z varies fastest; NULL if there is no map */
    double peak;
} DensityMap;

static inline size_t map_points(const DensityMap *map)
{
    return (size_t)map->count[X] * (size_t)map->count[Y] * (size_t)map->count[Z];
}

/* Zeros, for a map whose counts are set. */
Status map_allocate(DensityMap *map);

/* Checks the values, and finds their peak. */
Status map_prepare(DensityMap *map);

void map_free(DensityMap *map);

/* Linear between the points, and level beyond them. */
double map_value(const DensityMap *map, const double position[AXES]);
