#include "libcore/particles/tiling.h"

#include "libcore/grid/field.h"

#include <sched.h>

Tiling tiling_of(const Grid *grid)
{
    Tiling tiling = {.grid = grid, .geometry = grid_geometry(grid), .total = 1};
    for (int a = 0; a < AXES; a++) {
        const Axis *axis = &grid->axis[a];
        int cells = tiling.cells[a] = tile_cells(tiling.geometry, a);
        bool starts_within_tile = (a == Z && !axis_is_periodic(axis)) || axis_is_split(axis);
        tiling.count[a] = axis->harmonics ? 1 : divide_up(axis_held(axis, false), cells) + starts_within_tile;
        tiling.passed[a] = (axis->shift + axis->start) / cells;
        tiling.total *= tiling.count[a];
    }
    return tiling;
}

/* Counted from the first node that the grid ever had. */
static int64_t first_cell(const Tiling *tiling, int axis, int index)
{
    return (index + tiling->passed[axis]) * tiling->cells[axis];
}

static double tile_origin(const Tiling *tiling, int axis, int index)
{
    return tiling->grid->axis[axis].origin + (double)first_cell(tiling, axis, index);
}

TilePlace tiling_place(const Tiling *tiling, int tile)
{
    TilePlace place;
    place.harmonics = tiling->grid->axis[Y].harmonics;
    for (int a = Z; a >= X; a--) {
        place.index[a] = tile % tiling->count[a];
        tile /= tiling->count[a];
        place.corner[a] = (int)(first_cell(tiling, a, place.index[a]) - tiling->grid->axis[a].shift) -
                          tiling->grid->axis[a].start;
        place.origin[a] = tile_origin(tiling, a, place.index[a]);
        place.format[a] = fixed_point_of(tiling->cells[a], place.origin[a]);
    }
    return place;
}

/* Bit a of a colour is the parity of its tiles' indices along axis a. */
static int coloured_along(const Tiling *tiling, int colour, int axis)
{
    return (tiling->count[axis] + 1 - (colour >> axis & 1)) / 2;
}

int tiling_colour_count(const Tiling *tiling, int colour)
{
    return coloured_along(tiling, colour, X) * coloured_along(tiling, colour, Y) *
           coloured_along(tiling, colour, Z);
}

int tiling_colour_tile(const Tiling *tiling, int colour, int n)
{
    int index[AXES] = {0};
    for (int a = Z; a >= X; a--) {
        int count = coloured_along(tiling, colour, a);
        index[a] = 2 * (n % count) + (colour >> a & 1);
        n /= count;
    }
    return tiling_number(tiling, index);
}

static int colour_of(const int index[AXES])
{
    return (index[X] & 1) << X | (index[Y] & 1) << Y | (index[Z] & 1) << Z;
}

void tiling_await_turn(const Tiling *tiling, const TilePlace *place, const bool *done)
{
    int first[AXES], count[AXES];
    for (int a = 0; a < AXES; a++) {
        first[a] = max_int(place->index[a] - 1, 0);
        count[a] = min_int(place->index[a] + 2, tiling->count[a]) - first[a];
    }
    FOR_EACH_POINT(at, count) {
        const int index[AXES] = {first[X] + at[X], first[Y] + at[Y], first[Z] + at[Z]};
        while (colour_of(index) < colour_of(place->index) &&
               !__atomic_load_n(&done[tiling_number(tiling, index)], __ATOMIC_ACQUIRE))
            sched_yield();
    }
}

Status tiling_each_row(const Tiling *tiling,
                       Status (*visit)(const void *context, const Tiling *tiling, int tile),
                       const void *context)
{
    Status status = STATUS_OK;
#pragma omp parallel if (tiling->total > tiling->count[Z])
    for (int colour = 0; colour < TILE_COLOURS / 2; colour++) {
#pragma omp for schedule(dynamic)
        for (int tile = 0; tile < tiling->total; tile += tiling->count[Z]) {
            TilePlace place = tiling_place(tiling, tile);
            if (place.index[X] % 2 + place.index[Y] % 2 * 2 == colour)
                status_keep(&status, visit(context, tiling, tile));
        }
    }
    return status;
}

static double wrapped(const Axis *axis, double position)
{
    if (position < axis->origin)
        position += axis->cells;
    if (position - axis->origin >= axis->cells)
        position = fmax(position - axis->cells, axis->origin);
    return position;
}

void tiling_wrap(const Tiling *tiling, double position[AXES])
{
    FOR_EACH_AXIS(a, tiling->grid)
        if (axis_is_periodic(&tiling->grid->axis[a]))
            position[a] = wrapped(&tiling->grid->axis[a], position[a]);
}

int tiling_locate(const Tiling *tiling, double position[AXES])
{
    int index[AXES] = {0};
    tiling_wrap(tiling, position);
    FOR_EACH_AXIS(a, tiling->grid) {
        int guess = (int)((position[a] - tile_origin(tiling, a, 0)) / tiling->cells[a]);
        /* The subtraction may have rounded across an edge. */
        guess += (position[a] >= tile_origin(tiling, a, guess + 1)) -
                 (position[a] < tile_origin(tiling, a, guess));
        index[a] = max_int(0, min_int(guess, tiling->count[a] - 1));
    }
    return tiling_number(tiling, index);
}
