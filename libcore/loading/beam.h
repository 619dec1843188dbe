/* Bunches: species that are loaded once, and have no background. */
#pragma once

#include "libcore/analysis/mirror.h"
#include "libcore/state/state.h"

#include <stddef.h>

/* A round Gaussian bunch, which travels along z. In SI; the sizes are standard deviations. */
typedef struct {
    double number;               /* real particles: per m in 2D, and per m² in 1D */
    double gamma, energy_spread; /* the spread is a fraction of the kinetic energy */
    double center, sigma_z, sigma_r;
    double emittance; /* normalised */
    bool is_focused;  /* its waist, where it has sigma_r, lies on the plane z = focus; else it is at its waist
                         now */
    double focus;
    int count, seed;
} Bunch;

/* Particles in m, p/mc and real particles. A missing column is NULL, and counts as 0, or as a weight of 1. */
typedef struct {
    size_t count;
    double *column[COLUMNS];
    int64_t *id;
} ListedBunch;

double beam_total_weight(const ListedBunch *bunch);

/* The mean of a value per particle, by weight. */
double beam_mean(const ListedBunch *bunch, const double *values);

/* Moves particles that were each recorded at their own `time` (s) along straight lines to the mean of those.
 */
void beam_drift_to_mean_time(ListedBunch *bunch, const double *time);

/* Takes over `species`, and adds it to the state with no particles yet. */
Status beam_add(Species **added, State *state, Species *species);

/* How listed particles go into a box. */
typedef struct {
    double shift[AXES]; /* m */
    double weight_scale;
    bool into_layers; /* they may lie as deep in an absorbing layer as a run lets particles go */
    Mirrors fold;     /* the particles beyond these are reflected, and all have half their weight */
    size_t images;    /* so many at the end of the list are mirror images of the others, and stay out */
} Placement;

/* Sets `fold` and `images` for a bunch that, when shifted, lies on both sides of a mirror at zero. `unfolded`
 * are the mirrors whose images the list ends in. */
void beam_meet_mirrors(Placement *placement, const ListedBunch *bunch, Mirrors unfolded, const Grid *grid);

/* Fails if a particle is outside the box. `*failed` is then its place in the list. */
Status beam_insert_listed(Species *species, size_t *failed, const Grid *grid, const ListedBunch *bunch,
                          const Placement *placement);

/* Draws the particles of a bunch. Those beyond a mirror are folded back; `*outside` others miss the box. */
Status beam_draw(Species *species, int *outside, const Grid *grid, const Bunch *bunch);
