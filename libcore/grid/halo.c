#include "libcore/grid/halo.h"

#include "libcore/grid/bricks.h"

typedef enum { FILL, FOLD } Direction;

enum { PAIRS = SIDES * PARTICLE_HALO };

/* The halo points of one axis, as offsets from index 0, with the points that they stand for. */
typedef struct {
    ptrdiff_t halo[PAIRS], inside[PAIRS];
    Real sign[PAIRS];
} Pairs;

static void find_pairs(Pairs *pairs, const Field *field, const Grid *grid, int axis, Parity parity)
{
    for (int n = 0; n < PAIRS; n++) {
        int index = n - PARTICLE_HALO + (n < PARTICLE_HALO ? 0 : field->size[axis]);
        Image image = axis_image(&grid->axis[axis], index, is_half(field->stagger, axis), parity);
        pairs->halo[n] = index * field->stride[axis];
        pairs->inside[n] = image.index * field->stride[axis];
        pairs->sign[n] = (Real)image.sign;
    }
}

INLINE void exchange_run(Real *base, const Pairs *pairs, int length, Direction direction)
{
    for (int n = 0; n < PAIRS; n++) {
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

/* It covers the halos of the later axes too, so filling z, then y, then x leaves no gap. */
static void exchange_rows(const Field *field, const Pairs *pairs, int axis, Direction direction)
{
    int from[AXES], to[AXES];
    for (int a = 0; a < AXES; a++) {
        int reach = a > axis ? field->halo[a] : 0;
        from[a] = -reach;
        to[a] = a == axis ? 1 : field->size[a] + reach;
    }
#pragma omp for collapse(2) nowait
    for (int x = from[X]; x < to[X]; x++)
        for (int y = from[Y]; y < to[Y]; y++) {
            Real *base = field_row(field, x, y) + from[Z];
            if (axis == Z) /* without the inner loop */
                exchange_run(base, pairs, 1, direction);
            else
                exchange_run(base, pairs, to[Z] - from[Z], direction);
        }
}

static void exchange(const Field *field, const Grid *grid, int axis, Parity parity, Direction direction)
{
    Pairs pairs;
    find_pairs(&pairs, field, grid, axis, parity);
    /* Only a few rows or points of each row take part. */
    const int touched[AXES] = {field->size[X], field->size[Y], axis == Z ? PAIRS : field->size[Z]};
    THREADED(field->size[Y] > 1 && worth_threads(touched), exchange_rows(field, &pairs, axis, direction));
}

void halo_fill(const Field *field, const Grid *grid, Stagger native)
{
    for (int a = Z; a >= X; a--)
        if (grid->axis[a].cells)
            exchange(field, grid, a, wall_parity(is_half(native, a)), FILL);
}

void halo_fold(const Field *field, const Grid *grid, Stagger native)
{
    FOR_EACH_AXIS(a, grid)
        exchange(field, grid, a, wall_parity(is_half(native, a)), FOLD);
}

void halo_fold_number(const Field *field, const Grid *grid)
{
    FOR_EACH_AXIS(a, grid)
        exchange(field, grid, a, FOLD_SYMMETRIC, FOLD);
}
