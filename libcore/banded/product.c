#include "libcore/banded/product.h"

#include "libcore/grid/halo.h"

#include <assert.h>

void banded_fetch(const Banded *matrix, const Field *in, const Grid *grid)
{
    /* Walls are folded into the matrix, and the other axes wrap through its table of columns. */
    if (matrix->axis != Z || !axis_is_periodic(&grid->axis[Z]))
        return;
    assert(banded_reach(matrix) <= in->halo[Z]);
    halo_fill(in, grid, Z, banded_reach(matrix), EVEN, false);
}

static void multiply_lines(const Field *result, const Banded *matrix, const Field *in, LineProduct *multiply)
{
    Lines lines = lines_of(result->size, matrix->axis == X ? 1 : result->size[Y]);
#pragma omp for schedule(static) nowait
    for (int64_t n = 0; n < lines.count; n++) {
        Line line = lines_at(&lines, n);
        if (line.count)
            multiply(field_at(result, line.at), matrix, in, line);
    }
}

Field banded_apply(const Field *out, const Banded *matrix, const Field *in, const Grid *grid)
{
    assert(is_half(in->stagger, matrix->axis) == matrix->from_half && out->data != in->data);
    Stagger flipped = (Stagger)(matrix->from_half != matrix->to_half) << matrix->axis;
    Field result = field_view(out, grid, in->stagger ^ flipped);
    banded_fetch(matrix, in, grid);

    LineProduct *multiply = SELECT_KERNEL(line_product);
    THREADED(worth_threads(result.size), multiply_lines(&result, matrix, in, multiply));
    return result;
}

Field banded_apply_each(const Field *out, const Banded *const matrix[AXES], const Field *in, const Grid *grid,
                        const Field scratch[2])
{
    int left = 0;
    FOR_EACH_AXIS(a, grid)
        left += matrix[a] != NULL;
    Field value = *in;
    FOR_EACH_AXIS(a, grid) {
        if (!matrix[a])
            continue;
        left--;
        bool last = left == 0 && value.data != out->data;
        value = banded_apply(last ? out : &scratch[left % 2], matrix[a], &value, grid);
    }
    Field result = field_view(out, grid, value.stagger);
    if (value.data != out->data)
        field_copy(&result, &value);
    return result;
}
