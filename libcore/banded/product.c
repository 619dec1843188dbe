#include "libcore/banded/product.h"

#include <assert.h>

Field banded_apply(const Field *out, const Banded *matrix, const Field *in, const Grid *grid)
{
    assert(is_half(in->stagger, matrix->axis) == matrix->from_half && out->data != in->data);
    Stagger flipped =
        (Stagger)(matrix->from_half != matrix->to_half) << matrix->axis | (Stagger)matrix->azimuthal << Y;
    Field result = field_view(out, grid, in->stagger ^ flipped);
    const Ghosts *ghosts = banded_ghosts(matrix, in, grid, 0);
    ghosts_await(grid);
    BACKEND_OF(grid)->stencils->multiply(&result, matrix, in, ghosts);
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
