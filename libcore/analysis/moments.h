/* Sums over the fields and over a species, in SI: per m in 2D and per m² in 1D. */
#pragma once

#include "libcore/state/state.h"

typedef struct {
    double energy;         /* J */
    double position[AXES]; /* m; NaN if there is nothing to take the mean of, and 0 on an absent axis */
} Centroid;

/* Of the field energy inside the absorbing layers. */
Centroid field_centroid(const Field field[COMPONENTS], const Grid *grid);

typedef struct {
    Centroid centroid;                 /* the kinetic energy, and the mean position of the real particles */
    double number, charge;             /* real particles; C */
    double mean_energy, energy_spread; /* J per particle; the spread is the standard deviation */
    double emittance[2];               /* m, normalised, along x and y; 0 on an absent axis */
} SpeciesMoments;

SpeciesMoments species_moments(const Species *species, const Grid *grid);

/* In J, without the cancellation of γ - 1. */
double kinetic_energy(const Particle *particle, const Species *species);
