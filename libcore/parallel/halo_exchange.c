#include "libcore/parallel/halo_exchange.h"

#include "libcore/grid/cylinder.h"
#include "libcore/parallel/field_exchange.h"

typedef enum { FILL, FOLD } Direction;

enum { PAIRS = SIDES * PARTICLE_HALO };

static void find_pairs(HaloPairs *pairs, const Field *field, const Axis *axis, int a, Parity parity)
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

/* It covers the halos of the later axes too, so filling z, then y, then x leaves no gap. */
static Field slab_with_halos(const Field *field, int axis, int from, int thickness)
{
    Field slab = field_part(field, axis, from, from + thickness);
    for (int a = 0; a < AXES; a++) {
        if (a > axis)
            slab = field_part(&slab, a, -field->halo[a], field->size[a] + field->halo[a]);
        slab.halo[a] = 0;
    }
    return slab;
}

static void exchange_with_ranks(const Field *field, const Grid *grid, int a, Direction direction)
{
    const Domain *domain = grid->domain;
    int parts = domain->parts[a], size = field->size[a];
    const Field halo[SIDES] = {slab_with_halos(field, a, -PARTICLE_HALO, PARTICLE_HALO),
                               slab_with_halos(field, a, size, PARTICLE_HALO)};
    const Field edge[SIDES] = {slab_with_halos(field, a, 0, PARTICLE_HALO),
                               slab_with_halos(field, a, size - PARTICLE_HALO, PARTICLE_HALO)};
    const int rank[SIDES] = {domain_rank(domain, a, (domain->place[a] + parts - 1) % parts),
                             domain_rank(domain, a, (domain->place[a] + 1) % parts)};
    for (int to = LOW, from = HIGH; to < SIDES; to++, from--) {
        if (axis_has_neighbour(&grid->axis[a], from))
            field_receive(domain, rank[from], direction == FILL ? halo[from] : edge[from], direction == FOLD);
        if (!axis_has_neighbour(&grid->axis[a], to))
            continue;
        field_send(domain, rank[to], direction == FILL ? edge[to] : halo[to]);
        if (direction == FOLD)
            field_clear(&halo[to]);
    }
    field_exchange_finish(domain);
}

static void pair_with_images(const Field *field, const Axis *axis, int a, Parity parity, Direction direction)
{
    HaloPairs pairs;
    find_pairs(&pairs, field, axis, a, parity);
    const Field face = slab_with_halos(field, a, 0, 1);
    BACKEND_OF(field)->fields->pair_halos(&face, a, &pairs, direction == FOLD);
}

/* A number is folded evenly at every wall. Across the axis of a cylinder, each mode has its own sign. */
static void exchange(const Field *field, const Grid *grid, int a, Stagger native, bool is_number,
                     Direction direction)
{
    const Axis *axis = &grid->axis[a];
    Parity parity = wall_parity(is_half(native, a));
    if (axis_is_split(axis))
        exchange_with_ranks(field, grid, a, direction);
    if (!axis->radial)
        pair_with_images(field, axis, a, is_number ? FOLD_SYMMETRIC : parity, direction);
    for (int h = 0; axis->radial && h < field->size[Y]; h++) {
        const Field harmonic = field_part(field, Y, h, h + 1);
        Axis seen = cylinder_axis_for(axis, harmonic_mode(h), native);
        seen.boundary[HIGH] = is_number ? BOUNDARY_MIRROR : seen.boundary[HIGH];
        pair_with_images(&harmonic, &seen, a, parity, direction);
    }
}

void halo_fill(const Field *field, const Grid *grid, Stagger native)
{
    for (int a = Z; a >= X; a--)
        if (grid->axis[a].cells && !grid->axis[a].harmonics)
            exchange(field, grid, a, native, false, FILL);
}

void halo_fold(const Field *field, const Grid *grid, Stagger native)
{
    FOR_EACH_MESH_AXIS(a, grid)
        exchange(field, grid, a, native, false, FOLD);
}

void halo_fold_number(const Field *field, const Grid *grid)
{
    FOR_EACH_MESH_AXIS(a, grid)
        exchange(field, grid, a, ON_NODES, true, FOLD);
}
