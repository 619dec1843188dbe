/* A banded product on one brick. Whatever the axis, it is a weighted sum of shifted rows. A block of vectors
 * is summed at a time, in registers, and each vector that is loaded serves several of the sums. */
#include "libcore/banded/product.h"

#include "libcore/base/memory.h"
#include "libcore/base/vector.h"

#include <string.h>

/* Vectors in a block: enough to keep two multiply-add units busy, and few enough for sixteen registers. */
enum { ACROSS_VECTORS = 2, ALONG_VECTORS = 8, EDGE_VECTORS = BRICK_ALIGNMENT / LANES };

enum { LINE_VECTORS = CACHE_LINE / VECTOR_BYTES, AHEAD_VECTORS = 4 * LINE_VECTORS };

/* One row of a product. */
typedef struct {
    Real *out;
    const Real *base;
    Real factor;
} Target;

INLINE Target target_of(const Product *product, int x, int y)
{
    return (Target){rows_at(product->out, x, y), product->base.data ? rows_at(product->base, x, y) : NULL,
                    product->factor};
}

/* A brick reads too many rows at once for the processor to see them coming. */
INLINE void prefetch_ahead(const Vector *block, int vectors)
{
    UNROLL
    for (int v = 0; v < vectors; v += LINE_VECTORS)
        __builtin_prefetch(block + AHEAD_VECTORS + v, 0, 2);
}

static void finish_part(const Target *target, int z, const Real *sum, int count)
{
    for (int n = 0; n < count; n++)
        target->out[z + n] = (target->base ? target->base[z + n] : 0) + target->factor * sum[n];
}

/* Stores the sums of the block that starts at z, as far as `end`. */
INLINE void finish(const Target *target, int z, int end, const Vector *sum, int vectors)
{
    if (z + vectors * LANES > end) {
        Vector spilled[ALONG_VECTORS];
        UNROLL
        for (int v = 0; v < vectors; v++)
            spilled[v] = sum[v];
        finish_part(target, z, (const Real *)spilled, end - z);
        return;
    }
    Vector *out = (Vector *)(target->out + z);
    const Vector *base = (const Vector *)(target->base + z);
    Real factor = target->factor;
    prefetch_ahead(out, vectors);
    if (target->base) {
        prefetch_ahead(base, vectors);
        UNROLL
        for (int v = 0; v < vectors; v++)
            out[v] = base[v] + factor * sum[v];
    } else {
        UNROLL
        for (int v = 0; v < vectors; v++)
            out[v] = factor * sum[v];
    }
}

/* Across rows, input row `tap` is weight tap - r of output row r, for r from `first` to `last`. If `opens`,
 * it is the first for row `last`. */
INLINE void add_row(Vector sum[BRICK_ROWS][ACROSS_VECTORS], const Real *in, const Real *weight, int first,
                    int last, bool opens)
{
    __builtin_prefetch((const Vector *)in + ACROSS_VECTORS);
    UNROLL
    for (int r = first; r <= last; r++) {
        UNROLL
        for (int v = 0; v < ACROSS_VECTORS; v++)
            sum[r][v] = opens && r == last ? weight[r] * ((const Vector *)in)[v]
                                           : sum[r][v] + weight[r] * ((const Vector *)in)[v];
    }
}

/* The inputs of neighbouring output rows, and their weights side by side. */
typedef struct {
    ptrdiff_t offset[2 * MAX_REACH + BRICK_ROWS];
    Real weight[2 * MAX_REACH + BRICK_ROWS][BRICK_ROWS];
    int width;
} Taps;

INLINE void multiply_rows(const Target target[BRICK_ROWS], const Real *in, const Taps *taps, int count,
                          int rows)
{
    for (int z = 0; z < count; z += ACROSS_VECTORS * LANES) {
        Vector sum[BRICK_ROWS][ACROSS_VECTORS];
        UNROLL
        for (int tap = 0; tap < rows; tap++)
            add_row(sum, in + z + taps->offset[tap], taps->weight[tap], 0, tap, true);
        for (int tap = rows; tap < taps->width; tap++)
            add_row(sum, in + z + taps->offset[tap], taps->weight[tap], 0, rows - 1, false);
        UNROLL
        for (int r = 1; r < rows; r++) {
            int tap = taps->width - 1 + r;
            add_row(sum, in + z + taps->offset[tap], taps->weight[tap], r, rows - 1, false);
        }
        UNROLL
        for (int r = 0; r < rows; r++)
            finish(&target[r], z, count, sum[r], ACROSS_VECTORS);
    }
}

/* The `rows` rows of the brick from `start` along the matrix's axis. */
INLINE void across_rows(const Product *product, int start, int rows)
{
    const Banded *matrix = product->matrix;
    const Brick *brick = &product->brick;
    int axis = matrix->axis, other = axis == X ? Y : X, row = brick->at[axis] + start;
    Taps taps;
    taps.width = matrix->width;
    if (taps.width < rows) /* `across` sees to that */
        __builtin_unreachable();
    for (int tap = 0; tap < taps.width + rows - 1; tap++)
        taps.offset[tap] = matrix->column[row + tap] * product->in->stride[axis];
    for (int r = 0; r < rows; r++)
        for (int j = 0; j < taps.width; j++)
            taps.weight[j + r][r] = (Real)banded_row(matrix, row + r)[j];

    for (int n = 0; n < brick->size[other]; n++) {
        Target target[BRICK_ROWS];
        for (int r = 0; r < rows; r++)
            target[r] = axis == X ? target_of(product, start + r, n) : target_of(product, n, start + r);
        const Real *in =
            product->in->data + (brick->at[other] + n) * product->in->stride[other] + brick->at[Z];
        multiply_rows(target, in, &taps, brick->size[Z], rows);
    }
}

static void across(const Product *product)
{
    int rows = product->brick.size[product->matrix->axis];
    if (rows == BRICK_ROWS && product->matrix->width >= BRICK_ROWS)
        across_rows(product, 0, BRICK_ROWS);
    else
        for (int r = 0; r < rows; r++)
            across_rows(product, r, 1);
}

/* Along a row, taps that lie whole vectors apart read the same vectors. This adds `shared` of them. */
INLINE void add_taps(Vector *sum, int vectors, const Real *in, const Real *weight, int shared)
{
#pragma GCC unroll 16
    for (int v = 0; v < vectors + shared - 1; v++) {
        Vector loaded = ((const Vector *)in)[v];
        UNROLL
        for (int n = 0; n < shared; n++)
            if (v - n >= 0 && v - n < vectors)
                sum[v - n] += weight[n * LANES] * loaded;
    }
}

INLINE void repeated_block(const Target *target, const Real *in, const Banded *matrix, int z, int to,
                           int vectors)
{
    Vector sum[ALONG_VECTORS] = {0};
    const Real *weight = matrix->repeated;
    int tap = 0;
    UNROLL
    for (int shared = 3; shared > 1; shared--)
        for (; tap + shared * LANES <= matrix->width; tap += (shared - 1) * LANES)
            for (int end = tap + LANES; tap < end; tap++)
                add_taps(sum, vectors, in + z + tap, weight + tap, shared);
    for (; tap < matrix->width; tap++)
        add_taps(sum, vectors, in + z + tap, weight + tap, 1);
    finish(target, z, to, sum, vectors);
}

INLINE void repeated_rows(const Target *target, const Real *in, const Banded *matrix, int z, int to)
{
    for (; to - z > ALONG_VECTORS / 2 * LANES; z += ALONG_VECTORS * LANES)
        repeated_block(target, in, matrix, z, to, ALONG_VECTORS);
    if (z < to)
        repeated_block(target, in, matrix, z, to, ALONG_VECTORS / 2);
}

/* Near the walls each point has its own weights. Those of point z start at edges[z]. */
INLINE void edge_rows(const Target *target, const Real *in, const Banded *matrix, const Real *edges, int from,
                      int to)
{
    for (int z = from; z < to; z += EDGE_VECTORS * LANES) {
        Vector sum[EDGE_VECTORS] = {0};
        for (ptrdiff_t j = 0; j < matrix->width; j++) {
            UNROLL
            for (int v = 0; v < EDGE_VECTORS; v++)
                sum[v] += ((const Vector *)(edges + j * matrix->edge_rows + z))[v] *
                          ((const Vector *)(in + z + j))[v];
        }
        finish(target, z, to, sum, EDGE_VECTORS);
    }
}

/* Copies `count` values of a periodic row, from `start` on. */
INLINE void unwrap(Real *copy, const Real *row, int size, int start, int count)
{
    while (start < 0)
        start += size;
    for (int done = 0; done < count; start = 0) {
        int run = min_int(size - start, count - done);
        memcpy(copy + done, row + start, sizeof(Real) * (size_t)run);
        done += run;
    }
}

static void along(const Product *product)
{
    const Banded *matrix = product->matrix;
    const Brick *brick = &product->brick;
    int start = brick->at[Z], count = brick->size[Z];
    int begin = max_int(0, min_int(matrix->repeat_begin - start, count));
    int end = max_int(begin, min_int(matrix->repeat_end - start, count));
    const Real *low = matrix->edges + start, *high = low - (matrix->repeat_end - matrix->repeat_begin);
    Real copy[BRICK_LENGTH + 2 * MAX_REACH + ALONG_VECTORS * LANES];
    for (int x = 0; x < brick->size[X]; x++)
        for (int y = 0; y < brick->size[Y]; y++) {
            const Target target = target_of(product, x, y);
            const Real *row = field_row(product->in, brick->at[X] + x, brick->at[Y] + y);
            const Real *in = matrix->wraps ? copy : row + start + matrix->first;
            if (matrix->wraps)
                unwrap(copy, row, product->in->size[Z], (start + matrix->first) % product->in->size[Z],
                       count + matrix->width - 1);
            edge_rows(&target, in, matrix, low, 0, begin);
            repeated_rows(&target, in, matrix, begin, end);
            edge_rows(&target, in, matrix, high, end, count);
        }
}

void KERNEL(brick_product)(const Product *product)
{
    if (product->matrix->axis == Z)
        along(product);
    else
        across(product);
}
