#include "libcore/banded/product.h"

#include <assert.h>

typedef struct {
    const Field *out, *in;
    const Banded *matrix;
    const Ghosts *ghosts;
    BrickProduct *multiply;
} Application;

static void apply_to_brick(const void *context, Brick brick, Brick next)
{
    const Application *whole = context;
    Lookahead ahead;
    lookahead_plan(&ahead, (Stream[]){banded_stream(whole->matrix, whole->in), {.field = whole->out}, {0}},
                   next);
    whole->multiply(&(Product){
        rows_of(whole->out, brick.at), {0}, 1, whole->matrix, whole->in, brick, whole->ghosts, &ahead});
}

DeviceTerm device_term(const Banded *matrix, const Field *in, const Ghosts *ghosts, Real factor)
{
    DeviceTerm term = {matrix->axis,
                       matrix->first,
                       matrix->width,
                       matrix->rows,
                       ghosts ? ghosts->start : 0,
                       matrix->on_device,
                       factor,
                       field_rows(in),
                       .points = in->size[matrix->axis],
                       .wraps = matrix->wraps && !ghosts};
    for (int side = LOW; ghosts && side < SIDES; side++) {
        term.ghost[side] = field_rows(&ghosts->side[side]);
        term.depth[side] = ghosts->side[side].size[matrix->axis];
    }
    return term;
}

Field banded_apply(const Field *out, const Banded *matrix, const Field *in, const Grid *grid)
{
    assert(is_half(in->stagger, matrix->axis) == matrix->from_half && out->data != in->data);
    Stagger flipped = (Stagger)(matrix->from_half != matrix->to_half) << matrix->axis;
    Field result = field_view(out, grid, in->stagger ^ flipped);
    const Ghosts *ghosts = banded_ghosts(matrix, in, grid, 0);
    ghosts_await(grid);
    if (grid->device)
        grid->device->sum(&(DeviceSum){.out = field_rows(&result),
                                       .size = {result.size[X], result.size[Y], result.size[Z]},
                                       .terms = 1,
                                       .step = 1,
                                       .term = {device_term(matrix, in, ghosts, 1)}});
    else
        bricks_each(result.size, matrix->axis == X ? 4 * BRICK_ROWS : result.size[Y], apply_to_brick,
                    &(Application){&result, in, matrix, ghosts, SELECT_KERNEL(brick_product)});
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
