#include "libcore/particles/density_map.h"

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

static double factor_at(const DensityMap *map, int x, int y, int z)
{
    return map->factor[((ptrdiff_t)x * map->count[Y] + y) * map->count[Z] + z];
}

static Status prepare_radial(DensityMap *map)
{
    REQUIRE(map->at[X][0] >= 0, "r is negative; keep the half with r >= 0, or call it x");
    REQUIRE(map->count[Y] % 2, "the azimuthal modes should be odd in number");
    for (int r = 0; r < map->count[X]; r++)
        for (int z = 0; z < map->count[Z]; z++) {
            double mean = factor_at(map, r, 0, z), most = mean;
            for (int mode = 1; mode < map->count[Y]; mode += 2)
                most += hypot(factor_at(map, r, mode, z), factor_at(map, r, mode + 1, z));
            REQUIRE(isfinite(most) && mean >= 0, "the density is %s at r = %g m, z = %g m",
                    mean < 0 ? "negative" : "missing or not finite", map->at[X][r], map->at[Z][z]);
            map->peak = fmax(map->peak, most);
        }
    return STATUS_OK;
}

Status map_prepare(DensityMap *map)
{
    for (int a = 0; a < AXES; a++)
        for (int n = 1; n < map->count[a]; n++)
            REQUIRE(map->at[a][n] >= map->at[a][n - 1], "%s is out of order", map_axis_name(map, a));
    if (map->radial)
        return prepare_radial(map);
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

static double radial_value(const DensityMap *map, const double position[AXES])
{
    double radius = sqrt(position[X] * position[X] + position[Y] * position[Y]), outward, onward, sum = 0;
    int r = locate(&outward, map->at[X], map->count[X], radius);
    int z = locate(&onward, map->at[Z], map->count[Z], position[Z]);
    int next_r = r + (outward > 0), next_z = z + (onward > 0);
    /* Inside the first radius, mode m falls as r^m, so that the axis has one value. */
    double reach = fmax(radius, map->at[X][0]);
    double turn[2] = {reach > 0 ? position[X] / reach : 0, reach > 0 ? position[Y] / reach : 0};
    double cosine = 1, sine = 0;
    for (int mode = 0; mode < map->count[Y]; mode++) {
        if (mode % 2) {
            double turned = cosine * turn[X] - sine * turn[Y];
            sine = sine * turn[X] + cosine * turn[Y];
            cosine = turned;
        }
        double inner = (1 - onward) * factor_at(map, r, mode, z) + onward * factor_at(map, r, mode, next_z);
        double outer =
            (1 - onward) * factor_at(map, next_r, mode, z) + onward * factor_at(map, next_r, mode, next_z);
        sum += ((1 - outward) * inner + outward * outer) * (mode && mode % 2 == 0 ? sine : cosine);
    }
    return fmax(sum, 0); /* a few modes undershoot at an edge */
}

double map_value(const DensityMap *map, const double position[AXES])
{
    if (map->radial)
        return radial_value(map, position);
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
