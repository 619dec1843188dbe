#include "libcore/grid/range.h"

NodeRange range_inside(const Grid *grid)
{
    NodeRange range;
    for (int a = 0; a < AXES; a++) {
        const Axis *axis = &grid->axis[a];
        range.first[a] = axis->layer[LOW];
        range.count[a] = axis_points(axis, false) - axis->layer[LOW] - axis->layer[HIGH];
        range.stride[a] = 1;
    }
    return range;
}

double range_place(const NodeRange *range, const Grid *grid, int a, double metres)
{
    const Axis *axis = &grid->axis[a];
    return (axis_cells(axis, metres) - axis->origin - (double)axis->shift - range->first[a]) /
           range->stride[a];
}

NodeRange range_held(int skipped[AXES], const NodeRange *range, const Grid *grid)
{
    NodeRange held = *range;
    for (int a = 0; a < AXES; a++) {
        const Axis *axis = &grid->axis[a];
        int from = axis->start - range->first[a], to = from + axis_held(axis, false);
        skipped[a] = min_int(divide_up(max_int(from, 0), range->stride[a]), range->count[a]);
        held.count[a] = min_int(divide_up(max_int(to, 0), range->stride[a]), range->count[a]) - skipped[a];
        held.first[a] = held.count[a] ? (int)range_node(range, a, skipped[a]) : axis->start;
    }
    return held;
}

static Status keep_nearest(NodeRange *range, const Grid *grid, int a, double metres)
{
    const Axis *axis = &grid->axis[a];
    REQUIRE(axis->cells, "a %dD state has no %s axis", grid_dimensions(grid), axis_names[a]);
    int last = range->count[a] - 1 + (axis_is_periodic(axis) && range->count[a] == axis->cells);
    double nearest = round(range_place(range, grid, a, metres));
    REQUIRE(nearest >= 0 && nearest <= last, "%s = %g m lies outside the box, %g to %g m", axis_names[a],
            metres, axis_position(axis, range->first[a]), axis_position(axis, range_node(range, a, last)));
    range->first[a] = (int)range_node(range, a, (int)nearest % range->count[a]);
    range->count[a] = 1;
    return STATUS_OK;
}

Status range_narrow(NodeRange *range, const Grid *grid, const double at[AXES], const int stride[AXES])
{
    for (int a = 0; a < AXES; a++) {
        if (!isnan(at[a]))
            TRY(keep_nearest(range, grid, a, at[a]));
        range->count[a] = (range->count[a] - 1) / stride[a] + 1;
        range->stride[a] *= range->count[a] > 1 ? stride[a] : 1;
    }
    return STATUS_OK;
}
