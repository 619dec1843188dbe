/* Particles on the device: a column for each quantity, sorted by tile at the start of each step.
 *
 * These tiles are smaller than the host's, to fit shared memory, and move with the window. A position is
 * counted from its tile's corner, and may lie outside the tile until the particle is located again. */
#pragma once

#include "libcore/backend/cuda/module.cuh"

INLINE constexpr int tile_length(int dimensions, int axis)
{
    return axis == Z                ? (dimensions == 3   ? 8
                                       : dimensions == 2 ? 16
                                                         : 256)
           : dimensions <= axis + 1 ? 1
           : dimensions == 3        ? 4
                                    : 16;
}

INLINE Point tiles_of(const Subdomain &subdomain)
{
    Point tiles;
    UNROLL
    for (int a = 0; a < AXES; a++)
        tiles.at[a] = divide_up(subdomain.nodes[a], tile_length(subdomain.dimensions, a));
    return tiles;
}

INLINE Point corner_of(uint32_t tile, const Subdomain &subdomain)
{
    Point corner = point_of(tile, tiles_of(subdomain));
    UNROLL
    for (int a = 0; a < AXES; a++)
        corner.at[a] *= tile_length(subdomain.dimensions, a);
    return corner;
}

/* What kernels see of the particles of a species. */
struct Columns {
    Real *value[MAX_COLUMNS]; /* NULL for the position on an absent axis, and past the last column */
    Guards *position_guards, *momentum_guards; /* in single precision */
    int64_t *id;
    OptionalUse use;
    Real *gathered[COMPONENTS]; /* the fields at the ions of an ionisable species */
    uint32_t *tile;             /* `gone` for an empty slot */
    uint32_t gone;              /* the number of tiles */
    int *first;                 /* after a sort: the first slot of each tile, and of the empty ones */
    int slots;                  /* those in use, or that may be */
    int lag;                    /* cells that the window has moved since the positions were set */
};

/* What kernels tell the host without its waiting. */
struct Notices {
    volatile int64_t dropped; /* particles that sorts have found gone, in all */
    volatile uint32_t wild;   /* one more than the tile of a particle that is not finite, or 0 */
};

struct GpuParticles {
    Columns columns;
    Subdomain subdomain; /* in which the positions were set */
    int column_count, capacity;
    int64_t added; /* in all */
    Notices *notices;
    Real *spare_value;
    int64_t *spare_id;
    uint32_t *sorted_tile, *slot, *order; /* for sorting */
    Workspace sorting;
    GpuParticles *newborn;
};

void make_room(GpuParticles *particles, int64_t needed);

/* The factor on the species' charge. */
__device__ inline Real charge_state_of(const Columns &columns, int64_t p)
{
    return columns.use == CHARGE_STATES ? columns.value[CHARGE_STATE][p] : 1;
}

/* Between two sets whose positions were set in the same subdomain. The optional columns become 0. */
__device__ inline void copy_slot(const Columns &to, int64_t slot, const Columns &from, int64_t p)
{
    UNROLL
    for (int c = 0; c < MAX_COLUMNS; c++)
        if (to.value[c])
            to.value[c][slot] = c < COLUMNS ? from.value[c][p] : 0;
    if (HAS_GUARD_BITS) {
        to.position_guards[slot] = from.position_guards[p];
        to.momentum_guards[slot] = from.momentum_guards[p];
    }
    to.id[slot] = from.id[p];
    to.tile[slot] = from.tile[p];
}

INLINE FixedPoint format_of(int dimensions, int axis)
{
    return fixed_point_of(tile_length(dimensions, axis), 0);
}

/* In cells from the rank's first node, without the guard bits. */
__device__ inline double place_of(const Columns &columns, int64_t p, Point corner, int a)
{
    return (double)columns.value[POSITION + a][p] + (corner.at[a] - (a == Z ? columns.lag : 0));
}

/* As ParticleKernels's deposit, for the slots from `first` on. */
void deposit_slots(const Columns &columns, int first, const Subdomain &subdomain, const GpuDeposit &charge,
                   bool of_lost);
