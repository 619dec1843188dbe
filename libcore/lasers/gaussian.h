/* Gaussian pulses and their Laguerre-Gauss modes, as spectra. */
#pragma once

#include "libcore/lasers/waves.h"

enum { MAX_LAGUERRE = 20 };

/* In SI. At focus, with s = 2r²/waist², the transverse field is the real part of polarization ·
 * s^(|twist|/2) · L(rings, |twist|, s) · exp(-s/2 - z²/length² + i·(k·z + twist·azimuth + phase)). */
typedef struct {
    double wavelength, length;
    double waist; /* 0 for a plane wave */
    int rings, twist;
    double phase;
    bool is_history; /* z stands for -c·t on the focal plane, which differs if the pulse is as long as zR */
    double complex polarization[2]; /* along x and y, of length 1 */
} Gaussian;

/* The largest size of that field. */
double gaussian_peak(const Gaussian *pulse);

Reach gaussian_reach(const Gaussian *pulse);

/* Its Spectrum. */
void gaussian_spectrum(double complex electric[2], const Gaussian *pulse, const Waves *waves,
                       const double k[AXES]);
