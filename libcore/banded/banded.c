#include "libcore/banded/banded.h"

#include "libcore/base/memory.h"
#include "libcore/grid/bricks.h"

#include <stdlib.h>
#include <string.h>

Status banded_create(Banded *matrix, const Grid *grid, int axis, bool from_half, bool to_half, int first,
                     int width)
{
    *matrix =
        (Banded){.axis = axis, .from_half = from_half, .to_half = to_half, .first = first, .width = width};
    matrix->rows = axis_points(&grid->axis[axis], to_half);
    REQUIRE(width > 0 && width <= 2 * MAX_REACH + 1 && abs(first) <= MAX_REACH &&
                banded_reach(matrix) <= MAX_REACH,
            "the band must stay within %d points of the diagonal", MAX_REACH);
    return ALLOCATE(matrix->entries, (size_t)matrix->rows * (size_t)width);
}

static Status check_entries(const Banded *matrix, const Axis *axis)
{
    int columns = axis_points(axis, matrix->from_half);
    for (int i = 0; i < matrix->rows; i++)
        for (int j = 0; j < matrix->width; j++) {
            double entry = banded_row(matrix, i)[j];
            int column = i + matrix->first + j;
            REQUIRE(isfinite(entry), "row %d is not finite", i);
            REQUIRE(entry == 0 || axis_is_periodic(axis) || (column >= 0 && column < columns),
                    "row %d has an entry beyond the wall; it must be 0", i);
        }
    return STATUS_OK;
}

/* Across rows, a table of columns wraps for free, which saves halos as wide as the filters. */
static Status map_columns(Banded *matrix, const Axis *axis)
{
    ptrdiff_t entries = (ptrdiff_t)matrix->rows * matrix->width;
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
    for (int j = 0; j < matrix->width; j++)
        if (banded_row(matrix, a)[j] != banded_row(matrix, b)[j])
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

Status banded_fold(Banded *matrix, const Grid *grid, int axis, const Stencil *stencil, Parity parity)
{
    TRY(banded_create(matrix, grid, axis, stencil->from_half, stencil->to_half, stencil->first,
                      stencil->width));
    const Axis *along = &grid->axis[axis];
    for (int i = 0; i < matrix->rows; i++)
        for (int j = 0; j < stencil->width; j++) {
            Image image = {i + stencil->first + j, 1};
            if (!axis_is_periodic(along))
                image = axis_image(along, image.index, stencil->from_half, parity);
            banded_row(matrix, i)[image.index - i - stencil->first] += image.sign * stencil->weight[j];
        }
    return STATUS_OK;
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
    for (int i = 0; i < matrix->rows; i++) {
        double sum = 0;
        for (int j = 0; j < matrix->width; j++)
            sum += fabs(banded_row(matrix, i)[j]);
        norm = fmax(norm, sum);
    }
    return norm;
}

double banded_distance(const Banded *a, const Banded *b)
{
    if (a->rows != b->rows || a->first != b->first || a->width != b->width)
        return INFINITY;
    double distance = 0;
    for (ptrdiff_t n = 0; n < (ptrdiff_t)a->rows * a->width; n++)
        distance = fmax(distance, fabs(a->entries[n] - b->entries[n]));
    return distance;
}
