/* Products of banded matrices and fields. */
#pragma once

#include "libcore/banded/banded.h"
#include "libcore/base/cpu.h"
#include "libcore/grid/lines.h"

/* Fills the part of the halo of `in` that a product with `matrix` reads. */
void banded_fetch(const Banded *matrix, const Field *in, const Grid *grid);

/* Writes matrix · in into the memory of `out`, which is not that of `in`. Returns a view of the result. */
Field banded_apply(const Field *out, const Banded *matrix, const Field *in, const Grid *grid);

/* The same with one matrix per axis, or NULL for none. `out` may be `in`; `scratch` is two other fields. */
Field banded_apply_each(const Field *out, const Banded *const matrix[AXES], const Field *in, const Grid *grid,
                        const Field scratch[2]);

/* One line of matrix · in, after banded_fetch. */
typedef void LineProduct(Real *out, const Banded *matrix, const Field *in, Line line);
DECLARE_KERNEL(LineProduct, line_product);
