#include "libcore/loading/density.h"

#include "libcore/grid/cylinder.h"

#include <string.h>

Status density_create(Density *density, const Recipe *recipe, const Grid *grid)
{
    *density = (Density){.recipe = recipe, .grid = grid};
    if (recipe->profile) {
        TRY(formula_create(&density->profile, recipe->profile, grid->wavelength, NULL));
        TRY(status_within("profile",
                          expression_create(&density->expression, &density->profile, recipe->profile)));
    }
    const DensityMap *map = &recipe->map;
    density->multilinear = !recipe->profile && !map->radial && !(map->factor && recipe->ramp_points);
    FOR_EACH_AXIS(a, grid) {
        bool stretched = axis_is_stretched(&grid->axis[a]);
        density->varies[a] = stretched || density->profile.used[FORMULA_X + a] ||
                             (map->factor && (map->count[a] > 1 || (map->radial && a != Z))) ||
                             (a == Z && recipe->ramp_points > 1);
        density->multilinear &= !stretched;
    }
    if (grid_is_cylindrical(grid)) {
        density->varies[X] = true;
        density->varies[Y] = density->profile.used[FORMULA_X] || density->profile.used[FORMULA_Y] ||
                             (map->factor && (map->count[Y] > 1 || (map->count[X] > 1 && !map->radial)));
        density->multilinear = false;
    }
    return STATUS_OK;
}

void density_free(Density *density)
{
    formula_free(&density->profile);
    expression_free(&density->expression);
}

/* The number of points up to a position. */
static int count_up_to(const double *at, int count, double position)
{
    int low = 0, high = count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (at[middle] <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static double ramp_at(const Recipe *recipe, double z)
{
    const double *at = recipe->ramp_z, *factor = recipe->ramp_factor;
    int next = count_up_to(at, recipe->ramp_points, z);
    if (next == 0 || next == recipe->ramp_points)
        return recipe->ramp_points ? factor[max_int(0, next - 1)] : 1;
    double share = (z - at[next - 1]) / (at[next] - at[next - 1]);
    return (1 - share) * factor[next - 1] + share * factor[next];
}

static Status density_in_metres(double *value, Density *density, const double metres[AXES])
{
    const Recipe *recipe = density->recipe;
    *value = recipe->density * ramp_at(recipe, metres[Z]) *
             (recipe->map.factor ? map_value(&recipe->map, metres) : 1);
    if (!recipe->profile || *value == 0)
        return STATUS_OK;
    double *at = density->profile.value, factor;
    memcpy(at + FORMULA_X, metres, sizeof(double) * AXES);
    at[FORMULA_T] = density->time;
    TRY(status_within("profile", formula_evaluate(&factor, &density->profile)));
    REQUIRE(factor >= 0,
            "the profile is negative (%g) at x = %g m, y = %g m, z = %g m; clip it with max(0, ...)", factor,
            at[FORMULA_X], at[FORMULA_Y], at[FORMULA_Z]);
    *value *= factor;
    return STATUS_OK;
}

Status density_at(double *value, Density *density, const double position[AXES])
{
    const Recipe *recipe = density->recipe;
    double metres[AXES];
    position_in_metres(metres, density->grid, position);
    Status status = density_in_metres(value, density, metres);
    if (!recipe->has_horizon || metres[Z] <= recipe->horizon)
        return status;
    *value = status.error ? 0 : fmin(*value, recipe->cap);
    status_free(&status);
    return STATUS_OK;
}

double cell_stretch(const Grid *grid, const double position[AXES])
{
    double stretch = grid_is_cylindrical(grid) ? axis_radius(&grid->axis[X], position[X]) : 1;
    for (int a = X; a < Z; a++)
        stretch *= axis_slope(&grid->axis[a], position[a] - grid->axis[a].origin);
    return stretch;
}

/* Turns the bounds on r into those on x and y. */
static void bound_ring(Interval across[Z], const Box *box)
{
    const Interval radius = across[X];
    const Azimuth azimuth = azimuth_of(box->low[Y]);
    for (int a = X; a < Z; a++) {
        double factor = a == X ? azimuth.cos : azimuth.sin;
        across[a] = radius;
        across[a].low =
            box->high[Y] > box->low[Y] ? -radius.high : fmin(factor * radius.low, factor * radius.high);
        across[a].high =
            box->high[Y] > box->low[Y] ? radius.high : fmax(factor * radius.low, factor * radius.high);
    }
}

Interval profile_bounds(const Density *density, const Box *box, double duration)
{
    if (!density->recipe->profile)
        return interval_point(1);
    Interval variable[FORMULA_EXTRA];
    for (int a = 0; a < AXES; a++) {
        const Axis *axis = &density->grid->axis[a];
        variable[FORMULA_X + a] =
            (Interval){.low = axis_metres(axis, box->low[a]), .high = axis_metres(axis, box->high[a])};
        variable[FORMULA_X + a].direction[a] = 1;
    }
    if (grid_is_cylindrical(density->grid))
        bound_ring(&variable[FORMULA_X], box);
    variable[FORMULA_T] = (Interval){.low = density->time, .high = density->time + duration};
    return expression_bounds(&density->expression, variable);
}

static double ramp_ceiling(const Recipe *recipe, double from, double to)
{
    double peak = fmax(ramp_at(recipe, from), ramp_at(recipe, to));
    for (int n = count_up_to(recipe->ramp_z, recipe->ramp_points, from);
         n < recipe->ramp_points && recipe->ramp_z[n] <= to; n++)
        peak = fmax(peak, recipe->ramp_factor[n]);
    return peak;
}

/* From the points that the box is interpolated from. Azimuthal modes may all add up. */
static double map_ceiling(const DensityMap *map, const Grid *grid, const Box *box)
{
    int first[AXES], count[AXES];
    for (int a = 0; a < AXES; a++) {
        const Axis *axis = &grid->axis[a];
        first[a] = max_int(0, count_up_to(map->at[a], map->count[a], axis_metres(axis, box->low[a])) - 1);
        int last = count_up_to(map->at[a], map->count[a], axis_metres(axis, box->high[a]));
        count[a] = min_int(last, map->count[a] - 1) + 1 - first[a];
        if ((map->radial || grid_is_cylindrical(grid)) && a != Z) {
            first[a] = 0;
            count[a] = map->count[a];
        }
    }
    double peak = 0;
    FOR_EACH_POINT(at, count) {
        ptrdiff_t point = 0;
        for (int a = 0; a < AXES; a++)
            point = point * map->count[a] + first[a] + at[a];
        peak = fmax(peak, fabs(map->factor[point]));
    }
    return map->radial ? peak * map->count[Y] : peak;
}

double density_ceiling(const Density *density, const Box *box, double duration)
{
    const Recipe *recipe = density->recipe;
    const Axis *z = &density->grid->axis[Z];
    double peak = recipe->density *
                  ramp_ceiling(recipe, axis_metres(z, box->low[Z]), axis_metres(z, box->high[Z])) *
                  (recipe->map.factor ? map_ceiling(&recipe->map, density->grid, box) : 1);
    return peak > 0 ? peak * profile_bounds(density, box, duration).high : 0;
}

/* In cells: what rounding may have moved an edge by, that was meant to lie on the surface of a cell. */
static double tolerance_at(double position)
{
    return 1e-11 + 2e-15 * fabs(position);
}

static double next_point(const double *at, int count, const Axis *axis, double from, double to)
{
    if (count < 2)
        return to;
    int next = count_up_to(at, count, axis_metres(axis, from + tolerance_at(from)));
    if (next == count || at[next] >= axis_metres(axis, to - tolerance_at(to)))
        return to;
    return fmin(to, fmax(axis_cells(axis, at[next]), from + tolerance_at(from)));
}

/* On the plane y = 0, the radii are knots on either side of the axis. */
static double next_radius(const DensityMap *map, const Axis *axis, double from, double to)
{
    double start = from + tolerance_at(from);
    int inner = count_up_to(map->at[X], map->count[X], -axis_metres(axis, start)) - 1;
    if (inner < 0)
        return next_point(map->at[X], map->count[X], axis, from, to);
    double knot = fmax(axis_cells(axis, -map->at[X][inner]), start);
    return knot < to - tolerance_at(to) ? knot : to;
}

/* In 3D they are circles, so the box is cut into pieces no wider than the map's spacing there. */
static double next_slice(const DensityMap *map, const Grid *grid, const Box *box, int axis)
{
    const double thinnest = 1.0 / 32; /* cells */
    double nearest = 0, farthest = 0, spacing = INFINITY;
    for (int a = X; a < Z; a++) {
        double low = axis_metres(&grid->axis[a], box->low[a]),
               high = axis_metres(&grid->axis[a], box->high[a]);
        nearest = hypot(nearest, fmax(0, fmax(low, -high)));
        farthest = hypot(farthest, fmax(-low, high));
    }
    const double *at = map->at[X];
    for (int n = max_int(1, count_up_to(at, map->count[X], nearest));
         n < map->count[X] && at[n - 1] < farthest; n++)
        spacing = fmin(spacing, at[n] - at[n - 1]);
    double length = box->high[axis] - box->low[axis];
    double pieces = ceil(length / fmax(spacing / grid->axis[axis].spacing, thinnest) - 1e-6);
    return pieces > 1 ? box->low[axis] + length / pieces : box->high[axis];
}

/* A radius crosses a Cartesian map obliquely, so it is cut into pieces of the map's mean spacing. */
static double next_ring(const DensityMap *map, const Axis *radial, double from, double to)
{
    const double most_pieces = 32;
    double per_cell = 0;
    for (int a = X; a < Z; a++)
        if (map->count[a] > 1)
            per_cell = fmax(per_cell, radial->spacing * (map->count[a] - 1) /
                                          (map->at[a][map->count[a] - 1] - map->at[a][0]));
    double pieces = ceil((to - from) * fmin(per_cell, most_pieces) - 1e-6);
    return pieces > 1 ? from + (to - from) / pieces : to;
}

double density_next_knot(const Density *density, const Box *box, int axis)
{
    const Recipe *recipe = density->recipe;
    const Axis *along = &density->grid->axis[axis];
    double knot = box->high[axis];
    if (axis == Z)
        knot = next_point(recipe->ramp_z, recipe->ramp_points, along, box->low[Z], knot);
    const DensityMap *map = &recipe->map;
    if (!map->factor || !along->cells || along->harmonics)
        return knot;
    if (along->radial && !map->radial)
        return next_ring(map, along, box->low[X], knot);
    if (!map->radial || axis == Z || along->radial)
        return next_point(map->at[axis], map->count[axis], along, box->low[axis], knot);
    return density->grid->axis[Y].cells ? next_slice(map, density->grid, box, axis)
                                        : next_radius(map, along, box->low[X], knot);
}

Texture density_texture(const Density *density, const Box *box)
{
    const Recipe *recipe = density->recipe;
    if (recipe->profile) {
        Box inside = *box;
        FOR_EACH_MESH_AXIS(a, density->grid) {
            inside.low[a] += tolerance_at(box->low[a]);
            inside.high[a] -= tolerance_at(box->low[a]);
        }
        Interval bounds = profile_bounds(density, &inside, 0);
        if (bounds.low == 0 && bounds.high == 0)
            return DENSITY_ZERO;
        if (interval_is_rough(&bounds))
            return DENSITY_ROUGH;
    }
    for (int a = recipe->map.factor ? X : Z; a < AXES; a++)
        if (density_next_knot(density, box, a) < box->high[a])
            return DENSITY_ROUGH;
    return DENSITY_SMOOTH;
}
