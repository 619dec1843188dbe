/* Laser pulses, built from plane waves so that they solve Maxwell's equations in and out of focus. */
#pragma once

#include "libcore/lasers/envelope.h"
#include "libcore/lasers/gaussian.h"
#include "libcore/state/state.h"

/* In SI. The pulse is laid out along z, and then turned about its focus. */
typedef struct {
    Gaussian gaussian;        /* with an envelope, only its sizes count */
    const Envelope *envelope; /* or NULL */
    double amplitude;         /* V/m at the peak of a Gaussian; a factor on an envelope */
    double center, focus;     /* with an envelope, `focus` is its plane */
    double chirp;             /* the group-delay dispersion */
    double angle;             /* from +z towards +x */
} Laser;

/* What a pulse is found to be, in SI and with its chirp. All but the energy hold at its focus in vacuum. */
typedef struct {
    double energy;   /* of all of it, in J, J/m or J/m²; of a plane wave, within the box's cross-section */
    double focus;    /* along z */
    double peak;     /* of the transverse field's envelope */
    double waist;    /* 0 for a plane wave */
    double duration; /* the FWHM of the intensity */
    double
        cut_peak; /* the fraction of an envelope's peak intensity that a 1D or 2D grid cuts through, or 1 */
} PulseMeasures;

/* Whether it goes neither forwards nor backwards along z. */
bool laser_is_oblique(const Laser *laser);

/* Adds the pulse to fields on the state's grid. */
Status laser_fill(const Field field[COMPONENTS], PulseMeasures *measures, const Laser *laser,
                  const State *state);

/* A pulse that is polarised across a mirror changes its sign in it. This makes antimirrors of those, and the
 * reverse, which only an empty state allows. */
Status laser_suit_mirrors(State *state, const Laser *laser);

/* The share of the pulse that lies on the box's side of the mirrors. */
double laser_mirrored_share(const Laser *laser, const Grid *grid);
