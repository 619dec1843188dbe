/* What a boost adds to Maxwell's equations, which libcore/grid/boost.h states. */
#pragma once

#include "libcore/maxwell/curl.h"

/* The component that the Lorentz transform mixes into a transverse one, and its sign there:
 * E = γ²·(D + sign·β·partner), and likewise for B. */
static inline int boost_partner(int component)
{
    return EX + BY - component;
}

static inline int boost_sign(int component)
{
    return component == EX || component == BY ? 1 : -1;
}

/* Fills the transverse components of `mixed` with those of E/γ² and B/γ², from D and H. */
void boosted_mix(const Maxwell *maxwell, const Field mixed[COMPONENTS], const Field field[COMPONENTS]);

/* Damps the waves in the layers along z, over a step. A perfectly matched layer is unstable there, since the
 * shortest waves carry their energy against their phase. On the grid, all light meets these ends head on, so
 * plain damping is matched too. */
void boosted_absorb(const Field field[COMPONENTS], const Grid *grid, double dt);
