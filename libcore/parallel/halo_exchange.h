/* Halos: where particles' nodes cross the ends of an axis, or of a rank's part. */
#pragma once

#include "libcore/grid/field.h"

/* Fills the halos from the points that they stand for. `native` is the Yee staggering of the quantity, which
 * sets its parity. */
void halo_fill(const Field *field, const Grid *grid, Stagger native);

/* Adds what particles left in the halos to the points that they stand for, and zeroes the halos. */
void halo_fold(const Field *field, const Grid *grid, Stagger native);

/* The same for a number density, which unlike a charge has no image of the opposite sign in a conductor. */
void halo_fold_number(const Field *field, const Grid *grid);

/* The halo points of one axis whose images this rank holds, as offsets from index 0, with those images. */
typedef struct HaloPairs {
    int count;
    ptrdiff_t halo[SIDES * PARTICLE_HALO], inside[SIDES * PARTICLE_HALO];
    Real sign[SIDES * PARTICLE_HALO];
} HaloPairs;
