/* The motion of one particle, for every device. Momenta are u = p/mc. */
#pragma once

#include "libcore/grid/stretch.h"

#include <stdbool.h>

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

/* Each pusher gives half the electric kick, turns the momentum about B, and gives the other half. They differ
 * in the γ of the turn, and in the number of Cayley rotations that it is made of. */
typedef enum { PUSHER_HIGUERA_CARY, PUSHER_BORIS, PUSHER_BORIS_2, PUSHER_BORIS_4, PUSHER_BORIS_8 } Pusher;

INLINE int pusher_rotations(Pusher pusher)
{
    return pusher == PUSHER_HIGUERA_CARY ? 1 : 1 << (pusher - PUSHER_BORIS);
}

/* From the momentum after the first half kick, and B·q·dt/2m. The implicit γ is that of Higuera and Cary,
 * Phys. Plasmas 24, 052104 (2017). */
INLINE Real turning_gamma(Triple u, Triple magnetic, bool implicit)
{
    if (!implicit)
        return lorentz_factor(u);
    Real magnetic2 = dot(magnetic, magnetic), along = dot(u, magnetic), sigma = 1 + dot(u, u) - magnetic2;
    return real_sqrt((sigma + real_sqrt(sigma * sigma + 4 * (magnetic2 + along * along))) / 2);
}

/* About `magnetic`, by twice the angle whose tangent is its length over `gamma`. */
INLINE Triple rotated(Triple u, Triple magnetic, Real gamma)
{
    Triple halfway = plus(times(gamma, u), cross(u, magnetic));
    return plus(u, times(2 / (gamma * gamma + dot(magnetic, magnetic)), cross(halfway, magnetic)));
}

/* A whole push. Both fields come multiplied by q·dt/2m. */
INLINE Triple pushed(Triple u, Triple electric, Triple magnetic, Pusher pusher)
{
    int rotations = pusher_rotations(pusher);
    u = plus(u, electric);
    Real gamma = (Real)rotations * turning_gamma(u, magnetic, pusher == PUSHER_HIGUERA_CARY);
    for (int n = 0; n < rotations; n++)
        u = rotated(u, magnetic, gamma);
    return plus(u, electric);
}

/* Mirrors a position that has passed a wall. */
INLINE Real reflected(Real position, Real low, Real high)
{
    position = position < low ? 2 * low - position : position;
    return position > high ? 2 * high - position : position;
}

/* Where a `step` in unstretched cells takes a position that lies `origin` from zero. A wall turns the
 * momentum. */
INLINE Real moved(Real position, Real *momentum, Real step, Stretch stretch, double origin, Real low,
                  Real high)
{
    Real end = position + (stretch.excess != 0 ? (Real)stretch_move(stretch, origin + position, step) : step);
    *momentum *= end < low || end > high ? -1 : 1;
    return reflected(end, low, high);
}

/* No tile has more cells along an axis. */
enum { MAX_TILE_CELLS = 64 };

/* Rounds a position in a tile to one that survives a state, where the tile's origin is added to it. Rounding
 * twice changes nothing (Reiser and Knuth, Inf. Process. Lett. 3, 84), so restarts are exact. One that has
 * left downwards is also rounded as it will be at the top of the next tile. */
INLINE Real storable(Real position, double origin)
{
    Real coarse = position < 0 ? MAX_TILE_CELLS : 0;
    return (Real)((((position + coarse) - coarse) + origin) - origin);
}
