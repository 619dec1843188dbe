/* The boosted frame, on a grid that moves with the plasma.
 *
 * A plane of such a grid stands still in the laboratory, so z stays the laboratory's, and only the clock
 * changes: the state's time is τ = t - βz/c, which is the boosted frame's over γ. The state holds
 * D = E + β ẑ×B and H = B - β ẑ×E in place of E and B; across z, these too are the boosted frame's over γ.
 * Maxwell's equations then read
 *
 *     ∂D/∂τ = curl B - J,    ∂H/∂τ = -curl E,    div D = ρ,    div H = 0,
 *
 * where ρ and J are those of the particles as they move on the grid. Momenta stay the laboratory's.
 * man/expic-boost.md has the rest. */
#pragma once

#include <math.h>

typedef struct {
    double gamma; /* 0 in the laboratory frame */
    double start; /* s: the laboratory's time at the start. Before it, particles feel no force */

    /* A state in mid-plasma has a wake, which cannot enter. So the pulse starts `lead` (s), or two windows,
     * sooner, and builds it anew in a fresh plasma, while the particles with uz above `trapped` coast to
     * their places. Else both are 0. */
    double lead, trapped;
} Boost;

static inline double boost_speed(Boost boost)
{
    return boost.gamma > 0 ? sqrt(1 - 1 / (boost.gamma * boost.gamma)) : 0;
}

/* 1/(1 - β): how many times longer a pulse of light along +z is on the grid, and how fast it moves there. */
static inline double boost_dilation(Boost boost)
{
    return boost.gamma > 0 ? boost.gamma * boost.gamma * (1 + boost_speed(boost)) : 1;
}

/* The laboratory's time that passes in a unit of the grid's, for what moves along z at `speed` (c). */
static inline double boost_clock_rate(Boost boost, double speed)
{
    return 1 / (1 - boost_speed(boost) * speed);
}
