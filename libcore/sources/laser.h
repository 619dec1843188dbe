/* Gaussian pulses, built from plane waves so that they solve Maxwell's equations in and out of focus. */
#pragma once

#include "libcore/state/state.h"

#include <complex.h>

/* In SI. At focus the transverse field is the real part of
 * amplitude · polarization · exp(-r²/waist² - (z - focus)²/length² + i·k·(z - focus) + i·phase). */
typedef struct {
    double amplitude; /* V/m */
    double wavelength, length;
    double waist; /* 0 for a plane wave */
    double center, focus;
    double phase;
    double complex polarization[2]; /* along x and y, of length 1 */
} Laser;

/* The energy of the whole pulse, in J, J/m or J/m². That of a plane wave is within the box's cross-section.
 */
Status laser_energy(double *energy, const Laser *laser, const State *state);

/* Adds the pulse to fields on the state's grid. */
Status laser_fill(const Field field[COMPONENTS], const Laser *laser, const State *state);

/* A pulse that is polarised across a mirror changes its sign in it. This makes antimirrors of those, and the
 * reverse, which only an empty state allows. */
Status laser_suit_mirrors(State *state, const Laser *laser);

/* The share of the pulse that lies on the box's side of the mirrors. */
double laser_mirrored_share(const Laser *laser, const Grid *grid);
