#include "libcore/grid/cylinder.h"

void cylinder_make(Grid *grid, int modes)
{
    Axis *r = &grid->axis[X];
    r->radial = true;
    r->boundary[LOW] = BOUNDARY_MIRROR;
    grid->axis[Y] = (Axis){.cells = 1,
                           .spacing = r->spacing,
                           .boundary = {BOUNDARY_PERIODIC, BOUNDARY_PERIODIC},
                           .harmonics = 2 * modes - 1};
}

/* Across the axis, the z components of mode m go on with the sign (-1)^m, and the others with the opposite.
 */
Axis cylinder_axis_for(const Axis *radial, int mode, Stagger stagger)
{
    Axis axis = *radial;
    axis.boundary[LOW] = mode % 2 == is_half(stagger, Y) ? BOUNDARY_MIRROR : BOUNDARY_ANTIMIRROR;
    return axis;
}

double cylinder_metric(const Axis *radial, int index, bool half)
{
    double place = index + 0.5 * half;
    return axis_radius(radial, place) +
           (half && index == radial->cells - 1 ? axis_slope(radial, place) / 24 : 0);
}

Grid grid_as_cartesian(const Grid *grid)
{
    Grid cartesian = *grid;
    const Axis *r = &grid->axis[X];
    for (int a = X; a < Z && grid_is_cylindrical(grid); a++)
        cartesian.axis[a] = (Axis){.cells = 2 * r->cells,
                                   .spacing = r->spacing,
                                   .origin = -r->cells,
                                   .stretch = r->stretch,
                                   .boundary = {r->boundary[HIGH], r->boundary[HIGH]},
                                   .layer = {r->layer[HIGH], r->layer[HIGH]}};
    return cartesian;
}

void position_in_metres(double metres[AXES], const Grid *grid, const double cells[AXES])
{
    double turns = cells[Y];
    for (int a = 0; a < AXES; a++)
        metres[a] = axis_metres(&grid->axis[a], cells[a]);
    if (!grid_is_cylindrical(grid))
        return;
    const Azimuth azimuth = azimuth_of(turns);
    metres[Y] = metres[X] * azimuth.sin;
    metres[X] *= azimuth.cos;
}

void position_along_axes(double metres[AXES], const Grid *grid)
{
    if (!grid_is_cylindrical(grid))
        return;
    double turns = atan2(metres[Y], metres[X]) / (2 * M_PI);
    metres[X] = hypot(metres[X], metres[Y]);
    metres[Y] = (turns - floor(turns)) * grid->axis[Y].spacing;
}

RadialTaps radial_taps(const Axis *radial, double metres, int count, bool half, Stagger native)
{
    /* The points are counted along the whole diameter. */
    double place = axis_cells(radial, metres) + radial->cells - 0.5 * half;
    const Interpolation along = fabs(place - round(place)) < 1e-9
                                    ? (Interpolation){(int)round(place), 1, {1}}
                                    : lagrange_around(place, count, 2 * radial->cells + !half);
    bool is_even_in_mode_0 = is_half(native, X) == is_half(native, Y);
    RadialTaps taps = {.count = along.count};
    for (int n = 0; n < taps.count; n++) {
        int index = along.first + n - radial->cells;
        taps.index[n] = index < 0 ? -index - half : index;
        for (int odd = 0; odd <= 1; odd++)
            taps.weight[odd][n] = index < 0 && odd == is_even_in_mode_0 ? -along.weight[n] : along.weight[n];
    }
    return taps;
}
