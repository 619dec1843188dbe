#include "libcore/grid/halo.h"

#include "libcore/grid/transit.h"

#include <string.h>

typedef enum { FILL, FOLD } Direction;

enum { PAIRS = SIDES * PARTICLE_HALO };

/* The halo points of one axis whose images this rank holds, as offsets from index 0, with those images. */
typedef struct {
    int count;
    ptrdiff_t halo[PAIRS], inside[PAIRS];
    Real sign[PAIRS];
} Pairs;

static void find_pairs(Pairs *pairs, const Field *field, const Axis *axis, int a, Parity parity)
{
    pairs->count = 0;
    for (int n = 0; n < PAIRS; n++) {
        if (axis_has_neighbour(axis, n / PARTICLE_HALO))
            continue;
        int index = n - PARTICLE_HALO + (n < PARTICLE_HALO ? 0 : field->size[a]);
        Image image = axis_image(axis, axis->start + index, is_half(field->stagger, a), parity);
        pairs->halo[pairs->count] = index * field->stride[a];
        pairs->inside[pairs->count] = (image.index - axis->start) * field->stride[a];
        pairs->sign[pairs->count++] = (Real)image.sign;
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

/* A slab as thick as a halo, with the halos of the later axes. */
static Brick halo_slab(const Field *field, int axis, int from)
{
    Brick slab = field_slab(field, axis, from, from + PARTICLE_HALO);
    for (int a = axis + 1; a < AXES; a++) {
        slab.at[a] -= field->halo[a];
        slab.size[a] += 2 * field->halo[a];
    }
    return slab;
}

static void clear_slab(const Field *field, Brick slab)
{
    const Rows rows = rows_of(field, slab.at);
    for (int x = 0; x < slab.size[X]; x++)
        for (int y = 0; y < slab.size[Y]; y++)
            memset(rows_at(rows, x, y), 0, sizeof(Real) * (size_t)slab.size[Z]);
}

static void exchange_with_ranks(const Field *field, const Grid *grid, int a, Direction direction)
{
    const Domain *domain = grid->domain;
    int parts = domain->parts[a], size = field->size[a];
    const Brick halo[SIDES] = {halo_slab(field, a, -PARTICLE_HALO), halo_slab(field, a, size)};
    const Brick edge[SIDES] = {halo_slab(field, a, 0), halo_slab(field, a, size - PARTICLE_HALO)};
    const int rank[SIDES] = {domain_rank(domain, a, (domain->place[a] + parts - 1) % parts),
                             domain_rank(domain, a, (domain->place[a] + 1) % parts)};
    for (int to = LOW, from = HIGH; to < SIDES; to++, from--) {
        if (axis_has_neighbour(&grid->axis[a], from))
            transit_receive(domain, rank[from], field, direction == FILL ? halo[from] : edge[from],
                            direction == FOLD);
        if (!axis_has_neighbour(&grid->axis[a], to))
            continue;
        transit_send(domain, rank[to], field, direction == FILL ? edge[to] : halo[to]);
        if (direction == FOLD)
            clear_slab(field, halo[to]);
    }
    transit_finish(domain);
}

static void exchange(const Field *field, const Grid *grid, int axis, Parity parity, Direction direction)
{
    Pairs pairs;
    if (axis_is_split(&grid->axis[axis]))
        exchange_with_ranks(field, grid, axis, direction);
    find_pairs(&pairs, field, &grid->axis[axis], axis, parity);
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
