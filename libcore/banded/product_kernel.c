/* A banded product on one brick. Whatever the axis, it is a weighted sum of shifted rows. A block of vectors
 * is summed at a time, in registers, and each vector that is loaded serves several of the sums. */
#include "libcore/banded/product.h"

#include "libcore/base/memory.h"
#include "libcore/base/vector.h"
#include "libcore/grid/harmonics.h"

#include <string.h>

/* Vectors in a block: enough to keep two multiply-add units busy, and few enough for sixteen registers. */
enum { ACROSS_VECTORS = 2, ALONG_VECTORS = 8, EDGE_VECTORS = BRICK_ALIGNMENT / LANES };

enum { LINE_VECTORS = CACHE_LINE / VECTOR_BYTES };

/* One row of a product. */
typedef struct {
    Real *out;
    const Real *base;
    Real factor;
    Prefetch *ahead;
} Target;

INLINE Target target_of(const Product *product, int x, int y)
{
    return (Target){rows_at(product->out, x, y), product->base.data ? rows_at(product->base, x, y) : NULL,
                    product->factor, product->ahead};
}

static void finish_part(Target target, ptrdiff_t z, const Real *sum, ptrdiff_t count)
{
    for (ptrdiff_t n = 0; n < count; n++)
        target.out[z + n] = (target.base ? target.base[z + n] : 0) + target.factor * sum[n];
}

/* Stores the sums of the block that starts at z, as far as `end`. */
INLINE void finish(Target target, ptrdiff_t z, ptrdiff_t end, const Vector *sum, int vectors)
{
    if (__builtin_expect(z + vectors * LANES > end, 0)) {
        Vector spilled[ALONG_VECTORS];
        UNROLL
        for (int v = 0; v < vectors; v++)
            spilled[v] = sum[v];
        finish_part(target, z, (const Real *)spilled, end - z);
        return;
    }
    Vector *out = (Vector *)(target.out + z);
    if (target.base) {
        const Vector *base = (const Vector *)(target.base + z);
        UNROLL
        for (int v = 0; v < vectors; v += LINE_VECTORS)
            __builtin_prefetch(base + max_int(vectors, 2 * LINE_VECTORS) + v);
        UNROLL
        for (int v = 0; v < vectors; v++)
            out[v] = base[v] + target.factor * sum[v];
    } else {
        UNROLL
        for (int v = 0; v < vectors; v++)
            out[v] = target.factor * sum[v];
    }
}

/* Neighbouring output rows, and the input rows that they share. */
typedef struct {
    Target target[BRICK_ROWS];
    const Real *const *in;
    const Real *weight; /* of the first output row, and then of the others */
    ptrdiff_t width, pitch, count;
} Group;

/* Input row `tap` is weight tap - r of output row r, for r from `first` to `last`. If `opens`, it is the
 * first for row `last`. The weights of the output rows lie `pitch` apart. */
INLINE void add_row(Vector sum[BRICK_ROWS][ACROSS_VECTORS], const Group *group, ptrdiff_t z, ptrdiff_t tap,
                    ptrdiff_t pitch, int first, int last, bool opens)
{
    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): no matrix has a width of 0
    const Vector *in = (const Vector *)(group->in[tap] + z);
    __builtin_prefetch(in + 2 * ACROSS_VECTORS);
    UNROLL
    for (int r = first; r <= last; r++) {
        Real weight = group->weight[r * pitch + tap - r];
        UNROLL
        for (int v = 0; v < ACROSS_VECTORS; v++)
            sum[r][v] = opens && r == last ? weight * in[v] : sum[r][v] + weight * in[v];
    }
}

INLINE void multiply_rows(const Group *restrict group, int rows, ptrdiff_t pitch)
{
    for (ptrdiff_t z = 0; z < group->count; z += ACROSS_VECTORS * LANES) {
        prefetch_next(group->target[0].ahead, divide_up(rows * ACROSS_VECTORS, LINE_VECTORS));
        Vector sum[BRICK_ROWS][ACROSS_VECTORS];
        UNROLL
        for (int tap = 0; tap < rows; tap++)
            add_row(sum, group, z, tap, pitch, 0, tap, true);
        ptrdiff_t tap = rows;
        for (; tap + BRICK_ROWS <= group->width; tap += BRICK_ROWS) {
            UNROLL /* equal rows then share the weights that they load */
            for (int n = 0; n < BRICK_ROWS; n++)
                add_row(sum, group, z, tap + n, pitch, 0, rows - 1, false);
        }
        for (; tap < group->width; tap++)
            add_row(sum, group, z, tap, pitch, 0, rows - 1, false);
        UNROLL
        for (int r = 1; r < rows; r++)
            add_row(sum, group, z, group->width - 1 + r, pitch, r, rows - 1, false);
        UNROLL
        for (int r = 0; r < rows; r++)
            finish(group->target[r], z, group->count, sum[r], ACROSS_VECTORS);
    }
}

/* Functions of their own, or their pointers would not all fit the registers. */
NOINLINE void multiply_one(const Group *restrict group)
{
    multiply_rows(group, 1, 0);
}

NOINLINE void multiply_equal(const Group *restrict group)
{
    multiply_rows(group, BRICK_ROWS, 0);
}

NOINLINE void multiply_different(const Group *restrict group)
{
    multiply_rows(group, BRICK_ROWS, group->pitch);
}

/* Across rows only x is split, so `at` counts along x, from the rank's first point. */
static const Real *row_among_ghosts(const Product *product, int at, int y)
{
    const Field *in = product->in, *side = product->ghosts->side;
    return at < 0              ? field_row(&side[LOW], at + side[LOW].size[X], y)
           : at >= in->size[X] ? field_row(&side[HIGH], at - in->size[X], y)
                               : field_row(in, at, y);
}

/* Leaves out the taps that lie beyond a wall for all of a group's rows, which are many in a wide filter. */
INLINE void clip_to_walls(Group *group, const Banded *matrix, int row, int rows)
{
    int columns = matrix->rows + matrix->to_half - matrix->from_half;
    int from = max_int(0, 1 - rows - row - matrix->first),
        to = min_int(matrix->width, columns - row - matrix->first);
    if (matrix->wraps || to - from < rows)
        return;
    group->in += from;
    group->weight += from;
    group->width = to - from;
}

static void across(const Product *product)
{
    const Banded *matrix = product->matrix;
    const Brick *brick = &product->brick;
    const Field *in = product->in;
    int axis = matrix->axis, other = axis == X ? Y : X, count = brick->size[axis];
    int held = brick->at[axis], first_row = held + (product->ghosts ? product->ghosts->start : 0);
    const Real *inputs[2 * MAX_REACH + BRICK_DEPTH];
    Group group = {.pitch = matrix->width, .count = brick->size[Z]};
    for (int n = 0; n < brick->size[other]; n++) {
        int line = brick->at[other] + n, mode = matrix->modes > 1 ? harmonic_mode(line) : 0;
        const Real *origin =
            in->data + (matrix->azimuthal ? harmonic_partner(line) : line) * in->stride[other] + brick->at[Z];
        for (int tap = 0; tap < matrix->width + count - 1; tap++)
            inputs[tap] =
                product->ghosts
                    ? row_among_ghosts(product, held + matrix->first + tap, brick->at[Y] + n) + brick->at[Z]
                    : origin + matrix->column[first_row + tap] * in->stride[axis];
        for (int start = 0, rows; start < count; start += rows) {
            rows = count - start >= BRICK_ROWS && matrix->width >= BRICK_ROWS ? BRICK_ROWS : 1;
            int row = first_row + start;
            bool equal = row >= matrix->repeat_begin && row + rows <= matrix->repeat_end;
            group.in = inputs + start;
            group.weight = matrix->weights + (ptrdiff_t)(mode * matrix->rows + row) * matrix->width;
            group.width = matrix->width;
            if (!equal)
                clip_to_walls(&group, matrix, row, rows);
            for (int r = 0; r < rows; r++) {
                group.target[r] =
                    axis == X ? target_of(product, start + r, n) : target_of(product, n, start + r);
                if (matrix->azimuthal)
                    group.target[r].factor *= (Real)harmonic_sign(line);
            }
            (rows == 1 ? multiply_one : equal ? multiply_equal : multiply_different)(&group);
        }
    }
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

INLINE void repeated_block(Target target, const Real *in, const Banded *matrix, int z, int to, int vectors)
{
    prefetch_next(target.ahead, vectors / LINE_VECTORS);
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

INLINE void repeated_rows(Target target, const Real *in, const Banded *matrix, int z, int to)
{
    for (; to - z > ALONG_VECTORS / 2 * LANES; z += ALONG_VECTORS * LANES)
        repeated_block(target, in, matrix, z, to, ALONG_VECTORS);
    if (z < to)
        repeated_block(target, in, matrix, z, to, ALONG_VECTORS / 2);
}

/* Near the walls each point has its own weights. Those of point z start at edges[z]. */
INLINE void edge_rows(Target target, const Real *in, const Banded *matrix, const Real *edges, int from,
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

/* The same for a row that goes on in its ghosts. */
INLINE void join(Real *copy, const Product *product, int x, int y, int start, int count)
{
    const Field *side = product->ghosts->side, *pieces[SIDES + 1] = {&side[LOW], product->in, &side[HIGH]};
    start += side[LOW].size[Z];
    for (int n = 0; n <= SIDES; start -= pieces[n++]->size[Z]) {
        int from = max_int(start, 0), to = min_int(start + count, pieces[n]->size[Z]);
        if (from < to)
            memcpy(copy + from - start, field_row(pieces[n], x, y) + from,
                   sizeof(Real) * (size_t)(to - from));
    }
}

static void along(const Product *product)
{
    const Banded *matrix = product->matrix;
    const Brick *brick = &product->brick;
    const Ghosts *ghosts = product->ghosts;
    int held = brick->at[Z], start = held + (ghosts ? ghosts->start : 0), count = brick->size[Z];
    bool copies = ghosts ? banded_reads_ghosts(matrix, product->in, ghosts, *brick) : matrix->wraps;
    int begin = max_int(0, min_int(matrix->repeat_begin - start, count));
    int end = max_int(begin, min_int(matrix->repeat_end - start, count));
    const Real *low = matrix->edges + start, *high = low - (matrix->repeat_end - matrix->repeat_begin);
    Real copy[BRICK_LENGTH + 2 * MAX_REACH + ALONG_VECTORS * LANES];
    for (int x = 0; x < brick->size[X]; x++)
        for (int y = 0; y < brick->size[Y]; y++) {
            const Target target = target_of(product, x, y);
            const Real *row = field_row(product->in, brick->at[X] + x, brick->at[Y] + y);
            const Real *in = copies ? copy : row + held + matrix->first;
            if (copies && ghosts)
                join(copy, product, brick->at[X] + x, brick->at[Y] + y, held + matrix->first,
                     count + matrix->width - 1);
            else if (copies)
                unwrap(copy, row, product->in->size[Z], (start + matrix->first) % product->in->size[Z],
                       count + matrix->width - 1);
            edge_rows(target, in, matrix, low, 0, begin);
            repeated_rows(target, in, matrix, begin, end);
            edge_rows(target, in, matrix, high, end, count);
        }
}

void KERNEL(brick_product)(const Product *product)
{
    if (product->matrix->axis == Z)
        along(product);
    else
        across(product);
}
