/* A sum of plane waves that travel towards +z, and its fields on the grid.
 *
 * The waves are periodic in a box that holds both the grid and the pulse, so that no image of the pulse
 * shows. Ez and B follow from the wave numbers that the differences see, which makes div E and div B vanish
 * to round-off and leaves nothing to travel backwards. */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/maxwell/components.h"

#include <complex.h>

typedef struct {
    bool present;
    int modes;
    double period; /* m */
    double *k;     /* 1/m, in the order of a Fourier transform */
    double *seen;  /* what the differences take k for */
} WaveAxis;

/* The transverse field of wave (i, j, m) is Re(profile[X][i] · profile[Y][j] · electric[m] · exp(i·k·r)),
 * before it has travelled. */
typedef struct {
    const Grid *grid;
    WaveAxis axis[AXES];
    double *profile[2];
    double complex (*electric)[2]; /* Ex and Ey in V/m */
    double travel;                 /* c·t in m; negative for the past */
} Waves;

/* Waves of no amplitude, for a pulse that lies within `extent` (m). They go round the periodic axes that
 * `wraps` marks. */
Status waves_create(Waves *waves, const Grid *grid, const Scheme *scheme, double extent[AXES][SIDES],
                    const bool wraps[AXES]);
void waves_free(Waves *waves);

/* The mean of E² over the period. */
double waves_mean_square(const Waves *waves);

/* Adds one component to its field. */
Status waves_add(const Field *field, const Waves *waves, int component);
