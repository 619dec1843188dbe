/* Products of banded matrices and fields. */
#pragma once

#include "libcore/banded/banded.h"
#include "libcore/base/cpu.h"
#include "libcore/grid/prefetch.h"
#include "libcore/parallel/field_exchange.h"

/* Writes matrix · in into the memory of `out`, which is not that of `in`. Returns a view of the result. */
Field banded_apply(const Field *out, const Banded *matrix, const Field *in, const Grid *grid);

/* The same with one matrix per axis, or NULL for none. `out` may be `in`; `scratch` is two other fields. */
Field banded_apply_each(const Field *out, const Banded *const matrix[AXES], const Field *in, const Grid *grid,
                        const Field scratch[2]);

/* Sends for the ghosts that a product will need. */
static inline const Ghosts *banded_ghosts(const Banded *matrix, const Field *in, const Grid *grid, int slot)
{
    return ghosts_request(in, grid, matrix->axis, -matrix->first, matrix->first + matrix->width - 1, slot);
}

/* Whether the product on a brick reads points of another rank. */
static inline bool banded_reads_ghosts(const Banded *matrix, const Field *in, const Ghosts *ghosts,
                                       Brick brick)
{
    int a = matrix->axis, first = brick.at[a] + matrix->first;
    return ghosts &&
           ((ghosts->has_neighbour[LOW] && first < 0) ||
            (ghosts->has_neighbour[HIGH] && first + brick.size[a] + matrix->width - 1 > in->size[a]));
}

/* The input of a product. */
static inline Stream banded_stream(const Banded *matrix, const Field *in)
{
    Stream stream = {.field = in};
    if (matrix->axis != Z)
        stream.lead[matrix->axis] = matrix->first + matrix->width - 1;
    return stream;
}

/* out = base + factor · matrix · in, on one brick. `base` may be `out`, or have no data. */
typedef struct {
    Rows out, base;
    Real factor;
    const Banded *matrix;
    const Field *in;
    Brick brick;
    const Ghosts *ghosts; /* of `in`, if the axis is split */
    Prefetch *ahead;
} Product;

typedef void BrickProduct(const Product *product);
DECLARE_KERNEL(BrickProduct, brick_product);
