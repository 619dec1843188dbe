#include "libcore/particles/map.h"

#include "libcore/base/memory.h"
#include "libcore/grid/field.h"

#include <stdlib.h>

Status map_allocate(DensityMap *map)
{
    double points = (double)map->count[X] * map->count[Y] * map->count[Z];
    REQUIRE(points >= 1 && points <= MAX_MAP_POINTS, "a map must have 1 to %d points", MAX_MAP_POINTS);
    for (int a = 0; a < AXES; a++)
        TRY(ALLOCATE(map->at[a], map->count[a]));
    return ALLOCATE(map->factor, map_points(map));
}

Status map_prepare(DensityMap *map)
{
    for (int a = 0; a < AXES; a++)
        for (int n = 1; n < map->count[a]; n++)
            REQUIRE(map->at[a][n] >= map->at[a][n - 1], "%s is out of order", axis_names[a]);
    const double *factor = map->factor;
    FOR_EACH_POINT(at, map->count) {
        REQUIRE(isfinite(*factor) && *factor >= 0, "the density is %s at x = %g m, y = %g m, z = %g m",
                *factor < 0 ? "negative" : "missing or not finite", map->at[X][at[X]], map->at[Y][at[Y]],
                map->at[Z][at[Z]]);
        map->peak = fmax(map->peak, *factor++);
    }
    return STATUS_OK;
}

void map_free(DensityMap *map)
{
    for (int a = 0; a < AXES; a++)
        free(map->at[a]);
    free(map->factor);
    *map = (DensityMap){0};
}

/* The point below a position, and the share of the way to the next. */
static int locate(double *share, const double *at, int count, double position)
{
    int low = 0, high = count - 1;
    *share = 0;
    if (position < at[low] || position >= at[high])
        return position < at[low] ? low : high;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(position < at[middle] ? &high : &low) = middle;
    }
    *share = (position - at[low]) / (at[high] - at[low]);
    return low;
}

double map_value(const DensityMap *map, const double position[AXES])
{
    int first[AXES], corners[AXES];
    double share[AXES], sum = 0;
    for (int a = 0; a < AXES; a++) {
        first[a] = locate(&share[a], map->at[a], map->count[a], position[a]);
        corners[a] = share[a] > 0 ? 2 : 1;
    }
    FOR_EACH_POINT(step, corners) {
        ptrdiff_t point = 0;
        double weight = 1;
        for (int a = 0; a < AXES; a++) {
            point = point * map->count[a] + first[a] + step[a];
            weight *= step[a] ? share[a] : 1 - share[a];
        }
        sum += weight * map->factor[point];
    }
    return sum;
}
