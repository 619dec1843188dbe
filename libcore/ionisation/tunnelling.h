/* The ionisation of one ion in one step, for every device. */
#pragma once

#include "libcore/ionisation/tunnel_rate.h"
#include "libcore/loading/random.h"
#include "libcore/particles/motion.h"

/* An id has room for so many ionisable species. */
enum { MAX_IONISABLE = 16 };

typedef struct {
    int species, element;
    int rank; /* its place among the ionisable species */
    philox4x64_key_t key;
    Level level[HEAVIEST_ELEMENT];
    int electrons[HEAVIEST_ELEMENT]; /* the species that gets the electron of each level */
} Ionisable;

/* What an ion goes through in one step, in the solver's units. */
typedef struct {
    Triple force;    /* E + v×B */
    double field;    /* the magnitude of E in its rest frame */
    double duration; /* its proper time */
} Exposure;

/* From the fields as they are gathered, which on a boosted grid are D and H. `z` is as `boost` counts it. */
INLINE Exposure exposure_of(Triple u, Real z, Triple electric, Triple magnetic, PushBoost boost, double dt)
{
    Real gamma = lorentz_factor(u), clock = gamma;
    if (boost.gamma > 0) {
        const Triple speed = {0, 0, boost.speed}, held = electric;
        const Real scale = boost.gamma * boost.gamma, along = magnetic.z;
        electric = times(scale, plus(held, cross(magnetic, speed)));
        electric.z = held.z;
        magnetic = times(scale, plus(magnetic, cross(speed, held)));
        magnetic.z = along;
        clock = boost.slowness * gamma + boost.speed * light_front_momentum(u, gamma);
        dt *= boost_share(z, u.z, clock / gamma, boost);
    }
    Triple force = plus(electric, times(1 / gamma, cross(u, magnetic)));
    Exposure exposure = {force, sqrt(fmax(0.0, square(gamma) * dot(force, force) - square(dot(u, electric)))),
                         dt / clock};
    return exposure;
}

/* Each level waits for an exponentially distributed time, and leaves the rest of the step to the next. */
INLINE int charge_after(const Ionisable *ions, int charge, const Exposure *exposure, int64_t id, int64_t move)
{
    Random random = random_in_move(ions->key, id, move);
    for (double left = exposure->duration; charge < ions->element; charge++) {
        double rate = tunnel_rate(&ions->level[charge], exposure->field);
        if (rate == 0 || (left += log(random_uniform(&random)) / rate) <= 0)
            break;
    }
    return charge;
}

/* That of the electron which an ion of this charge loses. It is above the ids of any plasma. */
INLINE int64_t freed_id(const Ionisable *ions, int64_t id, int charge)
{
    const uint64_t first = 50000000000000;
    return (int64_t)(first + ((uint64_t)id * 64 + (uint64_t)charge) * MAX_IONISABLE + (uint64_t)ions->rank);
}

/* From the ion to where the force has done the work of the binding energy. */
INLINE Triple tunnel_exit(const Level *level, const Exposure *exposure)
{
    return times(-(Real)level->binding / dot(exposure->force, exposure->force), exposure->force);
}
