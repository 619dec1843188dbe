#include "libcore/grid/halo.h"

#include "libcore/grid/lines.h"

typedef enum { FILL, FOLD } Direction;

/* The halo points of one axis, as offsets from index 0, with the points that they stand for. */
typedef struct {
    int count;
    ptrdiff_t halo[2 * FIELD_OVERREACH], inside[2 * FIELD_OVERREACH];
    Real sign[2 * FIELD_OVERREACH];
} Pairs;

static void find_pairs(Pairs *pairs, const Field *field, const Grid *grid, int axis, int width, Parity parity)
{
    pairs->count = 2 * width;
    for (int n = 0; n < pairs->count; n++) {
        int index = n < width ? n - width : field->size[axis] + n - width;
        Image image = axis_image(&grid->axis[axis], index, is_half(field->stagger, axis), parity);
        pairs->halo[n] = index * field->stride[axis];
        pairs->inside[n] = image.index * field->stride[axis];
        pairs->sign[n] = (Real)image.sign;
    }
}

INLINE void exchange_run(Real *base, const Pairs *pairs, int length, Direction direction)
{
    for (int n = 0; n < pairs->count; n++) {
        Real *halo = base + pairs->halo[n], *inside = base + pairs->inside[n];
        for (int z = 0; z < length; z++)
            if (direction == FILL) {
                halo[z] = pairs->sign[n] * inside[z];
            } else {
                inside[z] += pairs->sign[n] * halo[z];
                halo[z] = 0;
            }
    }
}

static void exchange(const Field *field, const Pairs *pairs, int axis, bool corners, Direction direction)
{
    int from[AXES], to[AXES];
    for (int a = 0; a < AXES; a++) {
        int reach = corners && a > axis ? min_int(field->halo[a], PARTICLE_HALO) : 0;
        from[a] = -reach;
        to[a] = a == axis ? 1 : field->size[a] + reach;
    }
#pragma omp for collapse(2) nowait
    for (int x = from[X]; x < to[X]; x++)
        for (int y = from[Y]; y < to[Y]; y++) {
            Real *base = field_row(field, x, y) + from[Z];
            if (axis == Z && direction == FILL) /* the hot case, without its inner loop */
                exchange_run(base, pairs, 1, FILL);
            else
                exchange_run(base, pairs, to[Z] - from[Z], direction);
        }
}

void halo_fill(const Field *field, const Grid *grid, int axis, int width, Parity parity, bool corners)
{
    Pairs pairs;
    find_pairs(&pairs, field, grid, axis, width, parity);
    THREADED(worth_threads(field->size), exchange(field, &pairs, axis, corners, FILL));
}

void halo_fill_for_particles(const Field *field, const Grid *grid, Stagger native)
{
    for (int a = Z; a >= X; a--)
        if (grid->axis[a].cells)
            halo_fill(field, grid, a, PARTICLE_HALO, wall_parity(is_half(native, a)), true);
}

static void fold_axis(const Field *field, const Grid *grid, int axis, Parity parity)
{
    Pairs pairs;
    find_pairs(&pairs, field, grid, axis, PARTICLE_HALO, parity);
    THREADED(worth_threads(field->size), exchange(field, &pairs, axis, true, FOLD));
}

void halo_fold(const Field *field, const Grid *grid, Stagger native)
{
    FOR_EACH_AXIS(a, grid)
        fold_axis(field, grid, a, wall_parity(is_half(native, a)));
}

void halo_fold_number(const Field *field, const Grid *grid)
{
    FOR_EACH_AXIS(a, grid)
        fold_axis(field, grid, a, FOLD_SYMMETRIC);
}
