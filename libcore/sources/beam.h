/* Bunches: species that are loaded once, and have no background. */
#pragma once

#include "libcore/state/state.h"

/* A round Gaussian bunch at its waist, which travels along z. In SI; the sizes are standard deviations. */
typedef struct {
    double number;               /* real particles: per m in 2D, and per m² in 1D */
    double gamma, energy_spread; /* the spread is a share of the kinetic energy */
    double center, sigma_z, sigma_r;
    double emittance; /* normalised */
    int count, seed;
} Bunch;

/* Takes over `species`, and adds it to the state with no particles yet. */
Status beam_add(Species **added, State *state, Species *species);

/* Adds a particle whose position is in m, and whose weight is in real particles. Fails if it is outside the
 * box. */
Status beam_insert(Species *species, const Grid *grid, Particle particle);

/* Draws the particles of a bunch. Those beyond a mirror are folded back; `*outside` others miss the box. */
Status beam_draw(Species *species, int *outside, const Grid *grid, const Bunch *bunch);
