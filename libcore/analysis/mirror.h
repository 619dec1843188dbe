/* The whole box of a run that simulates only one side of a mirror at x = 0 or y = 0. Any other mirror counts
 * as a wall, as it does for the loaders. */
#pragma once

#include "libcore/particles/tile.h"

/* A set of axes, with bit a for axis a. As an image of the box, it holds the axes that are reflected, so 0 is
 * the simulated part itself. */
typedef unsigned Mirrors;

/* An image's id is the particle's plus this, times 1 across x, 2 across y and 3 across both. */
static const int64_t image_id_offset = 100000000000000;

/* The axes that have a mirror or an antimirror at zero. */
Mirrors grid_mirrors(const Grid *grid);

static inline bool is_mirrored(Mirrors mirrors, int a)
{
    return mirrors >> a & 1U;
}

/* 1, 2 or 4, with the simulated part. */
static inline int image_count(Mirrors mirrors)
{
    return 1 << __builtin_popcount(mirrors);
}

#define FOR_EACH_IMAGE(image, mirrors)                       \
    for (Mirrors image = 0; (image) <= (mirrors); (image)++) \
        if (!((image) & ~(mirrors)))

/* Whether a position lies on the side of an axis's mirror that is not simulated. */
bool is_beyond_mirror(const Axis *axis, double position);

/* The factor, 1 or -1, that a component of E or B has in an image. */
int image_sign(const Grid *grid, int component, Mirrors image);

Particle particle_image(Particle particle, Mirrors image);
