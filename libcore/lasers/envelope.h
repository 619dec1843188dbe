/* A pulse that is given as the history of its envelope on one plane, and the spectrum of that. */
#pragma once

#include "libcore/lasers/waves.h"

/* Evenly spaced samples, in m or s. */
typedef struct {
    int count;
    double start, spacing;
} Samples;

/* The field on the plane is Re(value · polarization · exp(-i·frequency·t)). */
typedef struct {
    bool cylindrical;
    Samples t, x, y;        /* in a cylinder, x is r, and y counts the modes: 0, then cos and sin of each m */
    double complex *values; /* as [t][y][x], or in a cylinder [mode][t][r] */
    bool is_potential;      /* the values are e·A/mc, and not V/m */
    double frequency;       /* rad/s */
    double complex polarization[2];

    /* From envelope_measure: the mean time, and the sizes of a Gaussian as long and as divergent. */
    double middle, length, waist;
    double brightest; /* the largest square of a value */

    /* From envelope_measure, in rad/s: the frequency that stands for the pulse, that with 1e-5 of the energy
     * above it, and the range outside which there is next to none. */
    double central, highest, band[SIDES];
} Envelope;

/* Fails if the values are no pulse. */
Status envelope_measure(Envelope *envelope);

Reach envelope_reach(const Envelope *envelope);
void envelope_free(Envelope *envelope);

/* The history of each wave across the beam. */
typedef struct {
    const Envelope *envelope;
    int count[2];
    double complex *history; /* [x][y][t] */
    bool *lit;               /* [x][y] */
    double cut_peak;         /* the fraction of the peak intensity that a 1D or 2D grid cuts through, or 1 */
} EnvelopeModes;

Status envelope_modes_create(EnvelopeModes *modes, const Envelope *envelope, const Waves *waves);
void envelope_modes_free(EnvelopeModes *modes);

/* Its Spectrum, for a beam along z or against it. */
void envelope_spectrum(double complex electric[2], const EnvelopeModes *modes, const Waves *waves,
                       const double k[AXES]);
