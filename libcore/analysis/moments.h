/* Sums over the fields and over a species, in SI: per m in 2D and per m² in 1D. */
#pragma once

#include "libcore/analysis/mirror.h"
#include "libcore/state/state.h"

/* Of the field energy inside the absorbing layers. */
Centroid field_centroid(const Field field[COMPONENTS], const Grid *grid);

/* The same. For a slice, it is that of the state which it was cut from. */
Centroid state_centroid(const State *state);

/* The field energy in one azimuthal mode of a cylinder. */
double mode_energy(const Field field[COMPONENTS], const Grid *grid, int mode);

/* That of a part together with its images. */
Centroid centroid_with_images(Centroid centroid, Mirrors mirrors);

typedef struct {
    Centroid centroid;                 /* the kinetic energy, and the mean position of the real particles */
    int64_t count;                     /* of macro-particles */
    double number, charge;             /* real particles; C */
    double mean_energy, energy_spread; /* J per particle; the spread is the standard deviation */
    double emittance[2];               /* m, normalised, along x and y; 0 on an absent axis */
    double divergence[2];              /* rad: the standard deviation of the angle to z */
} SpeciesMoments;

/* Of the particles that have at least this kinetic energy (J). */
SpeciesMoments species_moments(const Species *species, const Grid *grid, double least_energy);

/* In J, without the cancellation of γ - 1. */
double kinetic_energy(const Particle *particle, const Species *species);
