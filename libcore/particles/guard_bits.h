/* Guard bits, which let single precision add up steps that are smaller than its last digit, on every device.
 *
 * Each position and momentum has ten bits beyond its float. Only the sums over steps read them: the gather,
 * the push and the deposit work on the float alone. What is smaller even than the last guard bit is rounded
 * up in the right fraction of the steps, so no increment is too small to count. Double precision has none. */
#pragma once

#include "libcore/base/real.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { HAS_GUARD_BITS = sizeof(Real) < sizeof(double), GUARD_BITS = 10, GUARD_MASK = (1 << GUARD_BITS) - 1 };

/* The guard bits of the three components of a vector. */
typedef uint32_t Guards;

/* One component. */
typedef struct {
    Real value;
    int guard;
} Guarded;

/* Entry p of a column, which is the component along `axis`. */
INLINE Guarded guarded_load(const Real *column, const Guards *guards, int axis, int64_t p)
{
    Guarded loaded = {column[p], HAS_GUARD_BITS ? (int)(guards[p] >> GUARD_BITS * axis & GUARD_MASK) : 0};
    return loaded;
}

INLINE void guarded_store(Real *column, Guards *guards, int axis, int64_t p, Guarded number)
{
    column[p] = number.value;
    if (HAS_GUARD_BITS)
        guards[p] = (guards[p] & ~((Guards)GUARD_MASK << GUARD_BITS * axis)) | (Guards)number.guard
                                                                                   << GUARD_BITS * axis;
}

/* What is added to a sum before it is cut to its last guard bit, from 0 up to 1. Multiples of the golden
 * ratio fill that range so evenly that a steady increment adds up to within a few such bits. */
INLINE float dither_of(int64_t step)
{
    return (float)((uint64_t)step * 0x9E3779B97F4A7C15U >> 40) / (1 << 24);
}

/* ---- Momenta: the guard bits continue the float's significand. */

/* The bits of a double's significand that lie beyond them. */
enum { DROPPED_BITS = DBL_MANT_DIG - FLT_MANT_DIG - GUARD_BITS };

INLINE uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

INLINE double double_of(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

INLINE double momentum_joined(Guarded momentum)
{
    return double_of(bits_of(momentum.value) | (uint32_t)momentum.guard << DROPPED_BITS);
}

INLINE Guarded momentum_split(double momentum, float dither)
{
    Guarded split = {(Real)momentum, 0};
    if (HAS_GUARD_BITS) {
        uint64_t bits = bits_of(momentum) + (uint64_t)(dither * (1 << DROPPED_BITS));
        split.value = (Real)double_of(bits >> (DROPPED_BITS + GUARD_BITS) << (DROPPED_BITS + GUARD_BITS));
        split.guard = (int)((uint32_t)bits >> DROPPED_BITS) & (split.value != 0 ? GUARD_MASK : 0);
    }
    return split;
}

INLINE Guarded momentum_plus(Guarded momentum, Real change, float dither)
{
    return momentum_split(momentum_joined(momentum) + change, dither);
}

/* ---- Positions: they are fixed-point numbers, so that they do not change when they pass to another tile. */

typedef struct {
    Real resolution; /* the float is a multiple of this, and the guard bits divide it further */
    int idle_bits;   /* the last of them, which a state could not hold beside the tile's origin */
} FixedPoint;

/* For a tile of so many cells, whose corner is `origin` cells from zero. */
INLINE FixedPoint fixed_point_of(int cells, double origin)
{
    FixedPoint format = {(Real)max_int(cells, 8) * FLT_EPSILON, 0};
    while (HAS_GUARD_BITS && format.idle_bits < 2 * GUARD_BITS &&
           4 * DBL_EPSILON * fabs(origin) >
               format.resolution * (Real)(1 << format.idle_bits) / (1 << GUARD_BITS))
        format.idle_bits++;
    return format;
}

INLINE Real fixed_point_step(FixedPoint format)
{
    return format.resolution * (Real)(1 << format.idle_bits) / (1 << GUARD_BITS);
}

INLINE double position_joined(Guarded position, FixedPoint format)
{
    return HAS_GUARD_BITS ? position.value + (double)position.guard * (format.resolution / (1 << GUARD_BITS))
                          : position.value;
}

/* The nearest position that lies below `end`. */
INLINE Guarded position_split(double position, FixedPoint format, int end)
{
    double step = HAS_GUARD_BITS ? fixed_point_step(format) : end * DBL_EPSILON / 2;
    position = position < end - step ? position : end - step;
    Guarded split = {(Real)position, 0};
    if (HAS_GUARD_BITS) {
        int64_t count = llrint(position / step) * (1 << format.idle_bits);
        split.value = (Real)(count >> GUARD_BITS) * format.resolution;
        split.guard = (int)(count & GUARD_MASK);
    }
    return split;
}

/* After a move of up to a cell. Adding 0 · distance passes a NaN on, to be reported. */
INLINE Guarded position_plus(Guarded position, Real distance, FixedPoint format, float dither)
{
    Guarded sum = {position.value + distance, 0};
    if (HAS_GUARD_BITS) {
        float steps = (float)(distance * (1 / fixed_point_step(format)));
        int count =
            position.guard + (int)((unsigned)(int)(steps + copysignf(dither, steps)) << format.idle_bits);
        sum.value = position.value + (Real)(count >> GUARD_BITS) * format.resolution + 0 * distance;
        sum.guard = count & GUARD_MASK;
    }
    return sum;
}

/* The image of a position in a wall. */
INLINE Guarded position_mirrored(Guarded position, Real wall, FixedPoint format)
{
    Guarded image = {2 * wall - position.value, 0};
    if (HAS_GUARD_BITS) {
        int count = -position.guard - (1 << format.idle_bits);
        image.value += (Real)(count >> GUARD_BITS) * format.resolution;
        image.guard = count & GUARD_MASK;
    }
    return image;
}
