/* Laser pulses, built from plane waves so that they solve Maxwell's equations in and out of focus. */
#pragma once

#include "libcore/sources/envelope.h"
#include "libcore/sources/gaussian.h"
#include "libcore/state/state.h"

/* In SI. The pulse is laid out along z, and then turned about its focus. */
typedef struct {
    Gaussian gaussian;        /* with an envelope, only its sizes count */
    const Envelope *envelope; /* or NULL */
    double amplitude;         /* V/m at the peak of a Gaussian; a factor on an envelope */
    double center, focus;
    double chirp; /* the group-delay dispersion */
    double angle; /* from +z towards +x */
} Laser;

/* Whether it goes neither forwards nor backwards along z. */
bool laser_is_oblique(const Laser *laser);

/* Adds the pulse to fields on the state's grid, and gives the energy of all of it, in J, J/m or J/m². That of
 * a plane wave is within the box's cross-section. */
Status laser_fill(const Field field[COMPONENTS], double *energy, const Laser *laser, const State *state);

/* A pulse that is polarised across a mirror changes its sign in it. This makes antimirrors of those, and the
 * reverse, which only an empty state allows. */
Status laser_suit_mirrors(State *state, const Laser *laser);

/* The share of the pulse that lies on the box's side of the mirrors. */
double laser_mirrored_share(const Laser *laser, const Grid *grid);
