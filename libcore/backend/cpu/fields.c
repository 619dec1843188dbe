/* Simple loops over fields on the CPU. */
#include "libcore/backend/cpu/loops.h"

#include "libcore/base/threads.h"
#include "libcore/grid/bricks.h"
#include "libcore/parallel/halo_exchange.h"

#include <string.h>

static void clear(const Field *field)
{
    const int *size = field->size, *reach = field->halo;
#pragma omp parallel for collapse(2) if (worth_threads(size))
    for (int x = -reach[X]; x < size[X] + reach[X]; x++)
        for (int y = -reach[Y]; y < size[Y] + reach[Y]; y++)
            memset(field_row(field, x, y) - reach[Z], 0, sizeof(Real) * (size_t)(size[Z] + 2 * reach[Z]));
}

static void copy(const Field *to, const Field *from)
{
#pragma omp parallel for collapse(2) if (worth_threads(to->size))
    for (int x = 0; x < to->size[X]; x++)
        for (int y = 0; y < to->size[Y]; y++)
            memcpy(field_row(to, x, y), field_row(from, x, y), sizeof(Real) * (size_t)to->size[Z]);
}

static void add(const Field *to, Real factor, const Field *from)
{
#pragma omp parallel for collapse(2) if (worth_threads(to->size))
    for (int x = 0; x < to->size[X]; x++)
        for (int y = 0; y < to->size[Y]; y++) {
            Real *sum = field_row(to, x, y);
            const Real *term = field_row(from, x, y);
            for (int z = 0; z < to->size[Z]; z++)
                sum[z] += factor * term[z];
        }
}

static void shift(const Field *field, const Field *above)
{
    int last = field->size[Z] - 1;
#pragma omp parallel for collapse(2) if (worth_threads(field->size))
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++) {
            Real *row = field_row(field, x, y);
            memmove(row, row + 1, sizeof(Real) * (size_t)last);
            row[last] = above ? *field_row(above, x, y) : 0;
        }
}

/* Each row costs a miss of the cache, however short it is. */
static bool has_many_rows(const Field *field)
{
    return worth_threads((int[]){field->size[X], field->size[Y], max_int(1, field->size[Z] / 16)});
}

static void contract(const Field *plane, const Field *field, const double *weight)
{
#pragma omp parallel for if (has_many_rows(field))
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++) {
            const Real *row = field_row(field, x, y);
            double sum = 0;
            for (int z = 0; z < field->size[Z]; z++)
                sum += weight[z] * row[z];
            *field_row(plane, x, y) += (Real)sum;
        }
}

static void spread(const Field *field, const Field *plane, const double *weight)
{
#pragma omp parallel for if (has_many_rows(field))
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++) {
            Real *row = field_row(field, x, y);
            for (int z = 0; z < field->size[Z]; z++)
                row[z] += (Real)(weight[z] * *field_row(plane, x, y));
        }
}

static bool is_within(const Field *field, Real limit)
{
    int64_t outside = 0;
#pragma omp parallel for reduction(+ : outside) if (worth_threads(field->size))
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++) {
            const Real *row = field_row(field, x, y);
            Real count = 0;
#pragma omp simd reduction(+ : count)
            for (int z = 0; z < field->size[Z]; z++)
                count += ((row[z] <= limit) & (row[z] >= -limit)) ? 0 : 1;
            outside += count > 0;
        }
    return !outside;
}

INLINE void pair_run(Real *base, const HaloPairs *pairs, int length, bool folds)
{
    for (int n = 0; n < pairs->count; n++) {
        Real *halo = base + pairs->halo[n], *inside = base + pairs->inside[n];
        for (int z = 0; z < length; z++)
            if (!folds) {
                halo[z] = pairs->sign[n] * inside[z];
            } else {
                inside[z] += pairs->sign[n] * halo[z];
                halo[z] = 0;
            }
    }
}

static void pair_rows(const Field *face, const HaloPairs *pairs, int axis, bool folds)
{
#pragma omp for collapse(2) nowait
    for (int x = 0; x < face->size[X]; x++)
        for (int y = 0; y < face->size[Y]; y++)
            if (axis == Z) /* without the inner loop */
                pair_run(field_row(face, x, y), pairs, 1, folds);
            else
                pair_run(field_row(face, x, y), pairs, face->size[Z], folds);
}

static void pair_halos(const Field *face, int axis, const HaloPairs *pairs, bool folds)
{
    /* Only a face in 3D has enough work to share. */
    const int touched[AXES] = {face->size[X] * face->size[Y], pairs->count, face->size[Z]};
    int thin_axes = (face->size[X] == 1) + (face->size[Y] == 1) + (face->size[Z] == 1);
    THREADED(thin_axes == 1 && worth_threads(touched), pair_rows(face, pairs, axis, folds));
}

/* Rows across a cut in z are short and far apart, so the processor is told which come next. */
INLINE Real *row_in_turn(const Field *block, int x, int y)
{
    enum { ROWS_AHEAD = 8 };
    Real *row = field_row(block, x, y), *ahead = row + ROWS_AHEAD * block->stride[block->size[Y] > 1 ? Y : X];
    __builtin_prefetch(ahead);
    __builtin_prefetch(ahead + block->size[Z] - 1);
    return row;
}

static void pack(Real *values, const Field *block)
{
    const int *size = block->size;
#pragma omp parallel for if (worth_threads(size))
    for (int x = 0; x < size[X]; x++)
        for (int y = 0; y < size[Y]; y++)
            memcpy(values + ((ptrdiff_t)x * size[Y] + y) * size[Z], row_in_turn(block, x, y),
                   sizeof(Real) * (size_t)size[Z]);
}

static void unpack(const Field *block, const Real *values, bool adds)
{
    const int *size = block->size;
#pragma omp parallel for if (worth_threads(size))
    for (int x = 0; x < size[X]; x++)
        for (int y = 0; y < size[Y]; y++) {
            Real *restrict row = row_in_turn(block, x, y);
            const Real *restrict packed = values + ((ptrdiff_t)x * size[Y] + y) * size[Z];
            if (!adds)
                memcpy(row, packed, sizeof(Real) * (size_t)size[Z]);
            for (int z = 0; adds && z < size[Z]; z++)
                row[z] += packed[z];
        }
}

static void scatter(float *to, const ptrdiff_t *stride, const Field *from)
{
#pragma omp parallel for collapse(2) if (worth_threads(from->size))
    for (int x = 0; x < from->size[X]; x++)
        for (int y = 0; y < from->size[Y]; y++) {
            float *row = to + x * stride[X] + y * stride[Y];
            const Real *values = field_row(from, x, y);
            for (ptrdiff_t z = 0; z < from->size[Z]; z++)
                row[z * stride[Z]] = (float)values[z];
        }
}

const FieldLoops cpu_field_loops = {clear,     copy,       add,  shift,  contract, spread,
                                    is_within, pair_halos, pack, unpack, scatter};
