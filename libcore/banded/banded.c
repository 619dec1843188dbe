#include "libcore/banded/banded.h"

#include "libcore/base/memory.h"
#include "libcore/grid/bricks.h"
#include "libcore/grid/cylinder.h"

#include <stdlib.h>
#include <string.h>

Status banded_create(Banded *matrix, const Grid *grid, int axis, bool from_half, bool to_half, int first,
                     int width)
{
    *matrix =
        (Banded){.axis = axis, .from_half = from_half, .to_half = to_half, .first = first, .width = width};
    matrix->rows = axis_points(&grid->axis[axis], to_half);
    matrix->modes = grid->axis[axis].radial ? grid_modes(grid) : 1;
    REQUIRE(width > 0 && width <= 2 * MAX_REACH + 1 && abs(first) <= MAX_REACH &&
                banded_reach(matrix) <= MAX_REACH,
            "the band must stay within %d points of the diagonal", MAX_REACH);
    return ALLOCATE(matrix->entries, banded_entries(matrix));
}

static Status check_entries(const Banded *matrix, const Axis *axis)
{
    int columns = axis_points(axis, matrix->from_half);
    for (int n = 0; n < matrix->modes * matrix->rows; n++)
        for (int j = 0; j < matrix->width; j++) {
            double entry = banded_row(matrix, n)[j];
            int i = n % matrix->rows, column = i + matrix->first + j;
            REQUIRE(isfinite(entry), "row %d is not finite", i);
            REQUIRE(entry == 0 || axis_is_periodic(axis) || (column >= 0 && column < columns),
                    "row %d has an entry beyond the wall; it must be 0", i);
        }
    return STATUS_OK;
}

/* Across rows, a table of columns wraps for free, which saves halos as wide as the filters. */
static Status map_columns(Banded *matrix, const Axis *axis)
{
    ptrdiff_t entries = banded_entries(matrix);
    TRY(ALLOCATE(matrix->weights, entries));
    for (ptrdiff_t n = 0; n < entries; n++)
        matrix->weights[n] = (Real)matrix->entries[n];
    int count = matrix->rows + matrix->width;
    TRY(ALLOCATE(matrix->column, count));
    for (int n = 0; n < count; n++)
        matrix->column[n] = axis_image(axis, matrix->first + n, matrix->from_half, EVEN).index;
    return STATUS_OK;
}

static bool same_rows(const Banded *matrix, int a, int b)
{
    for (int m = 0; m < matrix->modes; m++)
        for (int j = 0; j < matrix->width; j++)
            if (banded_mode_row(matrix, m, a)[j] != banded_mode_row(matrix, m, b)[j])
                return false;
    return true;
}

/* The run of equal rows about the middle. */
static void find_repeats(Banded *matrix)
{
    int middle = matrix->repeat_begin = matrix->repeat_end = matrix->rows / 2;
    while (matrix->repeat_begin > 0 && same_rows(matrix, matrix->repeat_begin - 1, middle))
        matrix->repeat_begin--;
    while (matrix->repeat_end < matrix->rows && same_rows(matrix, matrix->repeat_end, middle))
        matrix->repeat_end++;
}

/* Transposes the rows outside that run, in whole vectors from each end. */
static Status split_rows(Banded *matrix)
{
    int middle = matrix->rows / 2, begin = matrix->repeat_begin, end = matrix->repeat_end;
    TRY(ALLOCATE(matrix->repeated, matrix->width));
    for (int j = 0; j < matrix->width; j++)
        matrix->repeated[j] = (Real)banded_row(matrix, middle)[j];

    begin = min_int(round_up(begin, BRICK_ALIGNMENT), matrix->rows);
    end = max_int(begin, matrix->rows - round_up(matrix->rows - end, BRICK_ALIGNMENT));
    matrix->repeat_begin = begin;
    matrix->repeat_end = end;
    matrix->edge_rows = round_up(matrix->rows - (end - begin), BRICK_ALIGNMENT) + BRICK_ALIGNMENT;
    TRY(ALLOCATE(matrix->edges, (size_t)matrix->edge_rows * (size_t)matrix->width));
    for (int edge = 0; edge < matrix->rows - (end - begin); edge++)
        for (int j = 0; j < matrix->width; j++)
            matrix->edges[(ptrdiff_t)j * matrix->edge_rows + edge] =
                (Real)banded_row(matrix, edge < begin ? edge : edge + end - begin)[j];
    return STATUS_OK;
}

Status banded_prepare(Banded *matrix, const Grid *grid)
{
    const Axis *axis = &grid->axis[matrix->axis];
    TRY(check_entries(matrix, axis));
    matrix->wraps = axis_is_periodic(axis);
    find_repeats(matrix);
    return matrix->axis == Z ? split_rows(matrix) : map_columns(matrix, axis);
}

static void fold_mode(const Banded *matrix, int mode, const Axis *along, const Stencil *stencil,
                      Parity parity)
{
    for (int i = 0; i < matrix->rows; i++)
        for (int j = 0; j < stencil->width; j++) {
            Image image = {i + stencil->first + j, 1};
            if (!axis_is_periodic(along))
                image = axis_image(along, image.index, stencil->from_half, parity);
            banded_mode_row(matrix, mode, i)[image.index - i - stencil->first] +=
                image.sign * stencil->weight[j];
        }
}

Status banded_fold(Banded *matrix, const Grid *grid, int axis, const Stencil *stencil, Parity parity)
{
    TRY(banded_create(matrix, grid, axis, stencil->from_half, stencil->to_half, stencil->first,
                      stencil->width));
    fold_mode(matrix, 0, &grid->axis[axis], stencil, parity);
    return STATUS_OK;
}

Status banded_fold_radial(Banded *matrix, const Grid *grid, const Stencil *stencil, Stagger native)
{
    TRY(banded_create(matrix, grid, X, stencil->from_half, stencil->to_half, stencil->first, stencil->width));
    for (int m = 0; m < matrix->modes; m++) {
        const Axis along = cylinder_axis_for(&grid->axis[X], m, native);
        fold_mode(matrix, m, &along, stencil, wall_parity(stencil->from_half));
    }
    return STATUS_OK;
}

void banded_trim(Banded *matrix)
{
    int rows = matrix->modes * matrix->rows, from = -matrix->first, to = from;
    for (int i = 0; i < rows; i++) {
        const double *row = banded_row(matrix, i);
        double rounding = 0;
        for (int j = 0; j < matrix->width; j++)
            rounding = fmax(rounding, 4 * DBL_EPSILON * fabs(row[j]));
        for (int j = 0; j < matrix->width; j++)
            if (fabs(row[j]) > rounding) {
                from = min_int(from, j);
                to = max_int(to, j);
            }
    }
    int width = to + 1 - from;
    for (ptrdiff_t i = 0; i < rows; i++)
        memmove(matrix->entries + i * width, banded_row(matrix, (int)i) + from,
                sizeof(double) * (size_t)width);
    matrix->first += from;
    matrix->width = width;
}

Status banded_from_stencil(Banded *matrix, const Grid *grid, int axis, const Stencil *stencil, Parity parity)
{
    TRY(banded_fold(matrix, grid, axis, stencil, parity));
    return banded_prepare(matrix, grid);
}

void banded_free(Banded *matrix)
{
    free(matrix->entries);
    free(matrix->column);
    free(matrix->weights);
    free(matrix->repeated);
    free(matrix->edges);
    *matrix = (Banded){0};
}

double banded_norm(const Banded *matrix)
{
    double norm = 0;
    for (int i = 0; i < matrix->modes * matrix->rows; i++) {
        double sum = 0;
        for (int j = 0; j < matrix->width; j++)
            sum += fabs(banded_row(matrix, i)[j]);
        norm = fmax(norm, sum);
    }
    return norm;
}

double banded_distance(const Banded *a, const Banded *b)
{
    if (a->modes != b->modes || a->rows != b->rows || a->first != b->first || a->width != b->width)
        return INFINITY;
    double distance = 0;
    for (ptrdiff_t n = 0; n < banded_entries(a); n++)
        distance = fmax(distance, fabs(a->entries[n] - b->entries[n]));
    return distance;
}
