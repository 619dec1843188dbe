/* A sum of plane waves that travel along a beam.
 *
 * The waves are periodic in a box that holds both the grid and the pulse, so that no image of the pulse
 * shows. E along the beam and B follow from the wave numbers that the differences see, which makes div E and
 * div B vanish to round-off and leaves nothing to travel backwards. */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/maxwell/components.h"

#include <complex.h>

static inline double square_magnitude(double complex value)
{
    return square(creal(value)) + square(cimag(value));
}

typedef struct {
    bool present;
    int modes;
    double period; /* m */
    double *k;     /* 1/m, in the order of a Fourier transform */
    double *seen;  /* what the differences take k for */
} WaveAxis;

/* How far a pulse at its focus is not negligible: from its centre, in m, and from its carrier, in 1/m. */
typedef struct {
    double across, along;
    double k_across, k_along;
} Reach;

typedef struct Waves Waves;

/* Ex and Ey, in V/m, of the wave Re(E · exp(i·k·r)) at the focus. All is in the beam's own axes, where k
 * points forwards, or is 0. */
typedef void Spectrum(double complex electric[2], const Waves *waves, const double k[AXES]);

struct Waves {
    const Grid *grid;
    WaveAxis axis[AXES];
    Spectrum *spectrum;
    const void *source;  /* for the spectrum */
    double band[SIDES];  /* 1/m: no wave has its kz outside */
    double sine, cosine; /* of the beam's angle, from +z towards +x */
    double focus;        /* m */
    double travel;       /* c·t in m since the focus; negative before it */
};

/* Waves with no spectrum yet, for a pulse that lies within `extent` (m). They go round the periodic axes that
 * `wraps` marks. */
Status waves_create(Waves *waves, const Grid *grid, const Scheme *scheme, double extent[AXES][SIDES],
                    const bool wraps[AXES]);
void waves_free(Waves *waves);

/* Whether the band holds the modes with this number along z. */
bool waves_are_lit(const Waves *waves, int m);

/* The wave vector of a mode, and what the differences take it for. Returns false at the highest wave number,
 * which has no direction and would pull the pulse aside. */
bool waves_look_up(double k[AXES], double seen[AXES], const Waves *waves, const int mode[AXES]);

/* E and c·B of the wave with such a vector, at the focus. Returns false if it is dark. */
bool waves_polarise(double complex field[COMPONENTS], const Waves *waves, const double k[AXES],
                    const double seen[AXES]);

/* Takes those to the present, and to a point on the z axis. */
void waves_carry(double complex field[COMPONENTS], const Waves *waves, const double k[AXES], double z);
