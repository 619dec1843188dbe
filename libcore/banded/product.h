/* Products of banded matrices and fields. */
#pragma once

#include "libcore/banded/banded.h"
#include "libcore/base/cpu.h"
#include "libcore/grid/bricks.h"

/* Writes matrix · in into the memory of `out`, which is not that of `in`. Returns a view of the result. */
Field banded_apply(const Field *out, const Banded *matrix, const Field *in, const Grid *grid);

/* The same with one matrix per axis, or NULL for none. `out` may be `in`; `scratch` is two other fields. */
Field banded_apply_each(const Field *out, const Banded *const matrix[AXES], const Field *in, const Grid *grid,
                        const Field scratch[2]);

/* out = base + factor · matrix · in, on one brick. `base` may be `out`, or have no data. */
typedef struct {
    Rows out, base;
    Real factor;
    const Banded *matrix;
    const Field *in;
    Brick brick;
} Product;

typedef void BrickProduct(const Product *product);
DECLARE_KERNEL(BrickProduct, brick_product);
