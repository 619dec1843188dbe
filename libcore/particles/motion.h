/* The motion of one particle, for every device. Momenta are u = p/mc. */
#pragma once

#include "libcore/base/real.h"

typedef struct {
    Real x, y, z;
} Triple;

INLINE Real dot(Triple a, Triple b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE Triple cross(Triple a, Triple b)
{
    Triple product = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    return product;
}

INLINE Triple plus(Triple a, Triple b)
{
    Triple sum = {a.x + b.x, a.y + b.y, a.z + b.z};
    return sum;
}

INLINE Triple times(Real factor, Triple a)
{
    Triple product = {factor * a.x, factor * a.y, factor * a.z};
    return product;
}

INLINE Real lorentz_factor(Triple u)
{
    return real_sqrt(1 + dot(u, u));
}

/* Higuera and Cary, Phys. Plasmas 24, 052104 (2017). Both fields come multiplied by q·dt/2m. */
INLINE Triple push_higuera_cary(Triple u, Triple electric, Triple magnetic)
{
    Triple before = plus(u, electric);
    Real magnetic2 = dot(magnetic, magnetic), along = dot(before, magnetic);
    Real sigma = 1 + dot(before, before) - magnetic2;
    Real gamma2 = (sigma + real_sqrt(sigma * sigma + 4 * (magnetic2 + along * along))) / 2;
    Triple turn = times(1 / real_sqrt(gamma2), magnetic);
    Triple middle = plus(plus(before, times(dot(before, turn), turn)), cross(before, turn));
    middle = times(1 / (1 + dot(turn, turn)), middle);
    return plus(plus(middle, electric), cross(middle, turn));
}

/* Mirrors a position that has passed a wall. */
INLINE Real reflected(Real position, Real low, Real high)
{
    position = position < low ? 2 * low - position : position;
    return position > high ? 2 * high - position : position;
}

/* Rounds a position in a tile to one that survives a state, where the tile's origin is added to it. Rounding
 * twice changes nothing (Reiser and Knuth, Inf. Process. Lett. 3, 84), so restarts are exact. */
INLINE Real storable(Real position, double origin)
{
    return (Real)((position + origin) - origin);
}
