/* The motion of one particle, for every device. Momenta are u = p/mc. */
#pragma once

#include "libcore/grid/stretch.h"
#include "libcore/particles/guard_bits.h"

typedef struct {
    Real x, y, z;
} Triple;

/* Entry p of three columns. */
INLINE Triple triple_at(Real *const column[3], int64_t p)
{
    Triple entry = {column[0][p], column[1][p], column[2][p]};
    return entry;
}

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

/* The change of u in a rotation about `magnetic`, by twice the angle whose tangent is its length over
 * `gamma`. */
INLINE Triple rotation_change(Triple u, Triple magnetic, Real gamma)
{
    Triple halfway = plus(times(gamma, u), cross(u, magnetic));
    return times(2 / (gamma * gamma + dot(magnetic, magnetic)), cross(halfway, magnetic));
}

/* The change of u in a whole push. It is summed apart from u, which would swallow a small one. Both fields
 * come multiplied by q·dt/2m. */
INLINE Triple momentum_change(Triple u, Triple electric, Triple magnetic, Pusher pusher)
{
    int rotations = pusher_rotations(pusher);
    Real gamma = (Real)rotations * turning_gamma(plus(u, electric), magnetic, pusher == PUSHER_HIGUERA_CARY);
    Triple change = electric;
    for (int n = 0; n < rotations; n++)
        change = plus(change, rotation_change(plus(u, change), magnetic, gamma));
    return plus(change, electric);
}

/* The velocity that takes a new particle an extra `displacement` in a step, as far as the speed of light
 * allows. */
INLINE Triple detour_velocity(Triple u, Triple displacement, double dt)
{
    double spare = (1 - sqrt((double)dot(u, u)) / lorentz_factor(u)) / 2;
    return times((Real)(1 / fmax(dt, sqrt((double)dot(displacement, displacement)) / spare)), displacement);
}

/* A boosted frame, as the particles of a tile or of a rank see it. */
typedef struct {
    Real gamma, speed, slowness; /* γ, or 0 in the laboratory frame; β; 1 - β */
    Real elapsed, per_cell; /* the laboratory's time since the start, in steps, is elapsed + per_cell·z */
    Real lead, trapped;     /* as in a Boost, but in steps */
} PushBoost;

/* γ - uz of a particle, without cancellation. */
INLINE Real light_front_momentum(Triple u, Real gamma)
{
    Real sum = gamma + (u.z > 0 ? u.z : -u.z), difference = (1 + u.x * u.x + u.y * u.y) / sum;
    return u.z > 0 ? difference : sum;
}

/* The velocity on the grid. */
INLINE Triple boosted_velocity(Triple u, PushBoost boost)
{
    Real gamma = lorentz_factor(u);
    return times(1 / (boost.slowness * gamma + boost.speed * light_front_momentum(u, gamma)), u);
}

/* The share of a step that lies after the laboratory's start, for a particle at z whose 1 - β·vz is
 * `slowing`. */
INLINE Real boost_share(Real z, Real uz, Real slowing, PushBoost boost)
{
    Real share =
        (Real)0.5 + (boost.elapsed + (uz > boost.trapped ? 0 : boost.lead) + boost.per_cell * z) * slowing;
    return share < 0 ? 0 : share > 1 ? 1 : share;
}

/* A push, as the boosted frame sees it. */
typedef struct {
    Triple u, electric, magnetic;
    Real gamma;
} BoostedPush;

/* From D and H times q·dτ/2m, at a place z. The force sets in over the step in which the particle passes the
 * laboratory's start. */
INLINE BoostedPush push_to_boosted(Triple u, Triple electric, Triple magnetic, Real z, PushBoost boost)
{
    Real gamma = lorentz_factor(u), lag = light_front_momentum(u, gamma);
    Real clock = boost.slowness * gamma + boost.speed * lag;
    Real along = boost.gamma * boost_share(z, u.z, clock / gamma, boost), across = boost.gamma * along;
    BoostedPush push = {{u.x, u.y, boost.gamma * (boost.slowness * gamma - lag)},
                        {across * electric.x, across * electric.y, along * electric.z},
                        {across * magnetic.x, across * magnetic.y, along * magnetic.z},
                        boost.gamma * clock};
    return push;
}

/* Takes the change that such a push makes of its `u` and `gamma` back to the laboratory. */
INLINE Triple change_to_laboratory(Triple change, Triple u, Real gamma, PushBoost boost)
{
    Triple after = plus(u, change);
    Real energy = dot(plus(u, after), change) / (gamma + lorentz_factor(after));
    change.z = boost.gamma * (change.z + boost.speed * energy);
    return change;
}

/* Adds a change to the momentum of particle p, whose three columns start at `column`. */
INLINE void momentum_add(Real *const column[3], Guards *guards, int64_t p, Triple change, float dither)
{
    const Real component[3] = {change.x, change.y, change.z};
    Guarded sum[3];
    UNROLL
    for (int a = 0; a < 3; a++)
        sum[a] = momentum_plus(guarded_load(column[a], guards, a, p), component[a], dither);
    UNROLL
    for (int a = 0; a < 3; a++)
        guarded_store(column[a], guards, a, p, sum[a]);
}

/* One axis of a tile, as a particle that moves along it sees it. Places are in cells from the tile's corner.
 */
typedef struct {
    double origin; /* of that corner, in cells from zero */
    Stretch stretch;
    Real low_wall, high_wall; /* where particles reflect; infinite if nowhere */
    FixedPoint format;
} TileAxis;

/* Where a `step` in unstretched cells takes a position. A wall turns the momentum. */
INLINE Guarded moved(Guarded position, Real *momentum, Real step, const TileAxis *axis, float dither)
{
    if (axis->stretch.excess != 0)
        step = (Real)stretch_move(axis->stretch, axis->origin + position.value, step);
    Guarded end = position_plus(position, step, axis->format, dither);
    bool below = end.value<axis->low_wall, above = position_joined(end, axis->format)> axis->high_wall;
    *momentum *= below || above ? -1 : 1;
    return below || above ? position_mirrored(end, below ? axis->low_wall : axis->high_wall, axis->format)
                          : end;
}

/* No tile of the CPU has more cells along an axis. */
enum { MAX_TILE_CELLS = 64 };

/* Rounds a position in a tile to one that survives a state, where the tile's origin is added to it. Rounding
 * twice changes nothing (Reiser and Knuth, Inf. Process. Lett. 3, 84), so restarts are exact. One that has
 * left downwards is also rounded as it will be at the top of the next tile. A fixed-point position needs
 * neither. */
INLINE Guarded storable(Guarded position, double origin)
{
    Real coarse = position.value < 0 ? MAX_TILE_CELLS : 0;
    if (!HAS_GUARD_BITS)
        position.value = (Real)((((position.value + coarse) - coarse) + origin) - origin);
    return position;
}
