/* One line of a banded product. Whatever the axis, it is a weighted sum of shifted lines, which is formed a
 * block of vectors at a time, in registers. */
#include "libcore/banded/product.h"

#include "libcore/base/vector.h"

/* Enough independent sums to keep two fused multiply-add units busy. */
enum { BLOCK = 8 };

typedef enum {
    ACROSS,   /* x or y: each tap is another row of the field */
    REPEATED, /* z, where all matrix rows are the same */
    VARYING   /* z, near the walls: each point has its own weights */
} Pattern;

typedef struct {
    const Real *in;
    int count;
    const double *weight; /* ACROSS and REPEATED */
    const int *column;    /* ACROSS */
    const Real *edges;    /* VARYING */
    ptrdiff_t stride;     /* of the field's rows, or of the diagonals in `edges` */
} Taps;

/* Along a row, taps that lie a whole vector apart read the same vectors, so each is loaded once for SHARED of
 * them. This adds SHARED · LANES taps, and leaves the loop bound by the multiply-adds. */
enum { SHARED = 3 };

INLINE void add_shared_taps(Vector sum[BLOCK], const Real *in, const double *weight, int vectors)
{
    for (int lane = 0; lane < LANES; lane++) {
#pragma GCC unroll 16
        for (int v = 0; v < vectors + SHARED - 1; v++) {
            Vector loaded = ((const Vector *)(in + lane))[v];
            UNROLL
            for (int n = 0; n < SHARED; n++)
                if (v - n >= 0 && v - n < vectors)
                    sum[v - n] += (Real)weight[lane + n * LANES] * loaded;
        }
    }
}

INLINE void sum_block(Real *out, const Taps *taps, int start, int vectors, Pattern pattern)
{
    Vector sum[BLOCK];
    UNROLL
    for (int v = 0; v < vectors; v++)
        sum[v] = (Vector){0};
    int j = 0;
    for (; pattern == REPEATED && j + SHARED * LANES <= taps->count; j += SHARED * LANES)
        add_shared_taps(sum, taps->in + start + j, taps->weight + j, vectors);
    for (; j < taps->count; j++) {
        const Vector *in =
            (const Vector *)(taps->in + start + (pattern == ACROSS ? taps->column[j] * taps->stride : j));
        UNROLL
        for (int v = 0; v < vectors; v++)
            if (pattern == VARYING)
                sum[v] += ((const Vector *)(taps->edges + j * taps->stride + start))[v] * in[v];
            else
                sum[v] += (Real)taps->weight[j] * in[v];
    }
    UNROLL
    for (int v = 0; v < vectors; v++)
        ((Vector *)out)[v] = sum[v];
}

INLINE void sum_line(Real *out, Taps taps, int count, Pattern pattern)
{
    int done = 0;
    for (; done + BLOCK * LANES <= count; done += BLOCK * LANES)
        sum_block(out + done, &taps, done, BLOCK, pattern);
    UNROLL
    for (int vectors = BLOCK / 2; vectors > 0; vectors /= 2)
        if (done + vectors * LANES <= count) {
            sum_block(out + done, &taps, done, vectors, pattern);
            done += vectors * LANES;
        }
    if (done < count) {
        Real rest[LANES];
        sum_block(rest, &taps, done, 1, pattern);
        for (int lane = 0; lane < LANES; lane++)
            if (done + lane < count)
                out[done + lane] = rest[lane];
    }
}

static void across_rows(Real *out, const Banded *matrix, const Field *in, Line line)
{
    int axis = matrix->axis, row = line.at[axis];
    line.at[axis] = 0;
    Taps taps = {.in = field_at(in, line.at),
                 .count = matrix->width,
                 .weight = banded_row(matrix, row),
                 .column = matrix->column + row,
                 .stride = in->stride[axis]};
    sum_line(out, taps, line.count, ACROSS);
}

static void along_rows(Real *out, const Banded *matrix, const Field *in, Line line)
{
    int begin = matrix->repeat_begin, end = matrix->repeat_end;
    const Real *row = field_row(in, line.at[X], line.at[Y]) + matrix->first;
    for (int z = line.at[Z], last = z + line.count; z < last;) {
        int stop = min_int(last, z < begin ? begin : z < end ? end : last);
        Taps taps = {.in = row + z, .count = matrix->width, .stride = matrix->edge_rows};
        if (z >= begin && z < end) {
            taps.weight = banded_row(matrix, begin);
            sum_line(out, taps, stop - z, REPEATED);
        } else {
            taps.edges = matrix->edges + (z < begin ? z : z - (end - begin));
            sum_line(out, taps, stop - z, VARYING);
        }
        out += stop - z;
        z = stop;
    }
}

void KERNEL(line_product)(Real *out, const Banded *matrix, const Field *in, Line line)
{
    if (matrix->axis == Z)
        along_rows(out, matrix, in, line);
    else
        across_rows(out, matrix, in, line);
}
