#include "libcore/grid/grid.h"

#include <math.h>
#include <stdio.h>

const char *const axis_names[] = {"x", "y", "z", NULL};
const char *const boundary_names[] = {"absorb", "periodic", "conductor", "mirror", "antimirror", NULL};

/* The time that the filters along r take to make grows as the square of the cells. */
enum { MIN_RADIAL_CELLS = 4, MAX_RADIAL_CELLS = 1 << 14 };

Axis axis_make(double start, double spacing, int cells, const Boundary boundary[SIDES], int layer)
{
    Axis axis = {.cells = cells, .spacing = spacing, .origin = start / spacing};
    /* Where a node or a half point is meant to lie on zero, rounding must not move it off. */
    double nearest = round(2 * axis.origin) / 2;
    if (fabs(axis.origin - nearest) < 1e-13 * fabs(nearest))
        axis.origin = nearest;
    for (int side = LOW; side < SIDES; side++) {
        axis.boundary[side] = boundary[side];
        axis.layer[side] = boundary[side] == BOUNDARY_ABSORB ? layer : 0;
        axis.cells += axis.layer[side];
    }
    axis.origin -= axis.layer[LOW];
    return axis;
}

double axis_cells(const Axis *axis, double metres)
{
    /* The map is convex away from zero, so Newton's method closes in from this side without fail. */
    double uniform = metres;
    for (int step = 0; axis_is_stretched(axis) && step < 12; step++)
        uniform = stretch_improve(axis->stretch, uniform, metres);
    return uniform / axis->spacing;
}

/* Within these, no unit or product of lengths can overflow. */
static bool is_length(double metres)
{
    return metres >= 1e-18 && metres <= 1e18;
}

static Status stretch_check(const Axis *axis)
{
    Stretch stretch = axis->stretch;
    REQUIRE(stretch.excess > 0 && stretch.excess <= 9,
            "the factor of a stretch must lie above 1, and be at most 10");
    REQUIRE(stretch.inner >= 0 && stretch.transition >= 4 * axis->spacing * (1 - 1e-9),
            "a stretch needs an inner zone of 0 or more, and a transition of 4 cells or more");
    REQUIRE(!axis_is_periodic(axis) || fabs(axis_slope(axis, 0) - axis_slope(axis, axis->cells)) < 1e-9,
            "a periodic axis must be stretched equally at both ends; centre it on 0");
    return STATUS_OK;
}

static Status axis_check(const Axis *axis)
{
    REQUIRE(is_length(axis->spacing), "the spacing must lie from 1e-18 m to 1e18 m");
    REQUIRE(fabs(axis->origin) < 1e12 && axis->shift >= 0 && axis->shift < 1000000000000,
            "it lies more than 1e12 cells from zero");
    REQUIRE(axis_is_periodic(axis) == (axis->boundary[HIGH] == BOUNDARY_PERIODIC),
            "it must be periodic at both ends or at neither");
    for (int side = LOW; side < SIDES; side++) {
        int layer = axis->layer[side];
        REQUIRE(axis->boundary[side] == BOUNDARY_ABSORB ? layer >= MIN_LAYER && layer <= 2 * MAX_LAYER
                                                        : !layer,
                "a layer of %d cells does not suit the boundary '%s'", layer,
                boundary_names[axis->boundary[side]]);
    }
    REQUIRE(axis_edge(axis, HIGH) > axis_edge(axis, LOW), "it has no cell inside its layers");
    REQUIRE(axis->cells <= MAX_AXIS_CELLS, "it has more than %d cells", MAX_AXIS_CELLS);
    return axis_is_stretched(axis) ? stretch_check(axis) : STATUS_OK;
}

static Status cylinder_check(const Grid *grid)
{
    const Axis *r = &grid->axis[X];
    REQUIRE(r->origin == 0, "r must start at 0");
    REQUIRE(r->boundary[HIGH] == BOUNDARY_ABSORB || r->boundary[HIGH] == BOUNDARY_CONDUCTOR,
            "the outer boundary of r must be absorb or conductor");
    REQUIRE(axis_edge(r, HIGH) >= MIN_RADIAL_CELLS && r->cells <= MAX_RADIAL_CELLS, "r takes %d to %d cells",
            MIN_RADIAL_CELLS, MAX_RADIAL_CELLS);
    return STATUS_OK;
}

Status grid_check(const Grid *grid)
{
    REQUIRE(is_length(grid->wavelength), "the wavelength must lie from 1e-18 m to 1e18 m");
    REQUIRE(grid->axis[Z].cells && (grid->axis[X].cells || !grid->axis[Y].cells),
            "the axes must be z (1D), x and z (2D), or x, y and z (3D)");
    REQUIRE(!axis_is_stretched(&grid->axis[Z]), "only x, y and r can be stretched");
    if (grid_is_cylindrical(grid))
        TRY(cylinder_check(grid));
    FOR_EACH_MESH_AXIS(a, grid)
        TRY(status_within(grid_axis_name(grid, a), axis_check(&grid->axis[a])));
    REQUIRE(grid_cell_count(grid) < 1e12, "%.3g cells are too many; check the units of the spacings",
            grid_cell_count(grid));
    return STATUS_OK;
}

int axis_mirror_at_zero(const Axis *axis)
{
    int side = axis->radial ? SIDES : LOW;
    while (side < SIDES &&
           (axis->boundary[side] < BOUNDARY_MIRROR || fabs(axis->origin + side * axis->cells) > 1e-9))
        side++;
    return side;
}

/* The weight of a point in ∫f·r dr. The first four have Gregory's corrections, which make the sum exact up to
 * r⁶ for an even f. */
static double ring_weight(const Axis *axis, int index, bool half)
{
    static const double correction[2][4] = {
        {0.0963348765432, -0.0148230820106, 0.0019808201058, -0.0001592813051},
        {-0.0564126420063, 0.0183216494606, -0.0039955206439, 0.0004198465230}};
    double place = index + 0.5 * half;
    return (place + (index < 4 ? correction[half][index] : 0)) *
           (place > 0 ? axis_radius(axis, place) / place : 1);
}

/* The volume of a point's cell, as far as one axis sets it, if no wall cuts it. */
static double cell_width(const Axis *axis, int index, bool half)
{
    if (axis->harmonics)
        return index ? 0.5 : 1;
    return axis_slope(axis, index + 0.5 * half) * (axis->radial ? ring_weight(axis, index, half) : 1);
}

double axis_share(const Axis *axis, int index, bool half)
{
    double width = cell_width(axis, index, half);
    if (!axis->cells || axis_is_periodic(axis))
        return width;
    int low = axis_edge(axis, LOW), high = axis_edge(axis, HIGH);
    if (index < low || index + half > high)
        return 0;
    return !half && ((index == low && !axis->radial) || index == high) ? width / 2 : width;
}

static int reflection_sign(const Axis *axis, int side, Parity parity)
{
    if (parity == ODD || parity == EVEN)
        return axis->boundary[side] == BOUNDARY_MIRROR ? -parity : parity;
    return parity == FOLD_ANTISYMMETRIC ? -1 : 1;
}

Image axis_image(const Axis *axis, int index, bool half, Parity parity)
{
    int cells = axis->cells;
    if (axis_is_periodic(axis))
        return (Image){(index % cells + cells) % cells, 1};
    if (parity == FOLD_ZERO || parity == FOLD_CONSTANT) {
        int nearest = max_int(0, min_int(index, cells - half));
        return (Image){nearest, parity == FOLD_CONSTANT || nearest == index};
    }
    /* A short axis may mirror a point several times. */
    Image image = {index, 1};
    while (image.index < 0 || image.index + half > cells) {
        image.sign *= reflection_sign(axis, image.index < 0 ? LOW : HIGH, parity);
        image.index = (image.index < 0 ? 0 : 2 * cells) - image.index - half;
    }
    if (!half && (image.index == 0 || image.index == cells) &&
        reflection_sign(axis, image.index ? HIGH : LOW, parity) < 0)
        image.sign = 0;
    return image;
}

PlaceName place_name(const Grid *grid, const double position[AXES])
{
    PlaceName name = {""};
    size_t length = 0;
    FOR_EACH_MESH_AXIS(a, grid)
        length += (size_t)snprintf(name.text + length, sizeof name.text - length, "%s%s = %.6g um",
                                   length ? ", " : "", grid_axis_name(grid, a), 1e6 * position[a]);
    return name;
}

bool grid_absorbs(const Grid *grid)
{
    bool absorbs = false;
    FOR_EACH_AXIS(a, grid)
        absorbs |= grid->axis[a].layer[LOW] || grid->axis[a].layer[HIGH];
    return absorbs;
}

int grid_dimensions(const Grid *grid)
{
    int dimensions = 0;
    FOR_EACH_AXIS(a, grid)
        dimensions++;
    return dimensions;
}

Geometry grid_geometry(const Grid *grid)
{
    return grid_is_cylindrical(grid) ? CYLINDRICAL : (Geometry)grid_dimensions(grid);
}

const char *grid_axis_name(const Grid *grid, int axis)
{
    static const char *const cylindrical[] = {"r", "theta", "z"};
    return (grid_is_cylindrical(grid) ? cylindrical : axis_names)[axis];
}

double grid_spacing(const Grid *grid, int axis)
{
    return 2 * M_PI * grid->axis[axis].spacing / grid->wavelength;
}

double grid_cell_volume(const Grid *grid)
{
    double volume = grid_is_cylindrical(grid) ? 2 * M_PI : 1;
    FOR_EACH_AXIS(a, grid)
        volume *= grid->axis[a].spacing;
    return volume;
}

double grid_finest_spacing(const Grid *grid)
{
    double finest = INFINITY;
    FOR_EACH_AXIS(a, grid)
        finest = fmin(finest, grid->axis[a].spacing);
    return finest;
}

Grid grid_whole_plane(const Grid *grid)
{
    Grid plane = {{grid->axis[X], grid->axis[Y]}, .wavelength = grid->wavelength};
    plane.axis[X].start = plane.axis[X].count = 0;
    return plane;
}

double grid_cell_count(const Grid *grid)
{
    double count = 1;
    FOR_EACH_AXIS(a, grid)
        count *= axis_points(&grid->axis[a], true);
    return count;
}

double grid_held_share(const Grid *grid)
{
    double share = 1;
    FOR_EACH_AXIS(a, grid)
        share *= (double)axis_held(&grid->axis[a], false) / axis_points(&grid->axis[a], false);
    return share;
}

double node_volume(const Grid *grid, const int at[AXES])
{
    double volume = 1;
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        int node = axis->start + at[a];
        bool on_wall = !axis_is_periodic(axis) && ((node == 0 && !axis->radial) || node == axis->cells);
        volume *= cell_width(axis, node, false) / (on_wall ? 2 : 1);
    }
    return volume;
}
