#include "libcore/lasers/gaussian.h"

#include <stdlib.h>

/* A Gaussian is below round-off this many widths from its middle. */
static const double widths = 6.2;

static double radial_widths(const Gaussian *pulse)
{
    return widths + sqrt(2 * pulse->rings + abs(pulse->twist));
}

/* A mode at a radius in waists. Its Fourier transform has the same form. */
static double radial_profile(const Gaussian *pulse, double radius)
{
    int order = abs(pulse->twist);
    double s = 2 * square(radius), laguerre = 1, before = 0;
    for (int n = 0; n < pulse->rings; n++) {
        double next = ((2 * n + 1 + order - s) * laguerre - (n + order) * before) / (n + 1);
        before = laguerre;
        laguerre = next;
    }
    return (order ? pow(s, 0.5 * order) : 1) * laguerre * exp(-s / 2);
}

double gaussian_peak(const Gaussian *pulse)
{
    enum { SAMPLES = 100000 };
    double peak = 0;
    for (int n = 0; n < (pulse->twist ? SAMPLES : 1); n++)
        peak = fmax(peak, fabs(radial_profile(pulse, radial_widths(pulse) * n / SAMPLES)));
    return peak;
}

Reach gaussian_reach(const Gaussian *pulse)
{
    return (Reach){.across = radial_widths(pulse) * pulse->waist,
                   .along = widths * pulse->length,
                   .k_across = pulse->waist > 0 ? 2 * radial_widths(pulse) / pulse->waist : 0,
                   .k_along = 2 * widths / pulse->length};
}

/* The strength of a wave across the beam, but for the phase of the twist. */
static double transverse_share(const Gaussian *pulse, const Waves *waves, const double k[AXES])
{
    if (pulse->waist == 0)
        return k[X] != 0 || k[Y] != 0 ? 0 : k[Z] == 0 ? 0.5 : 1;
    double radius = sqrt(square(k[X]) + square(k[Y])) * pulse->waist / 2;
    if (k[Z] == 0 || radius > radial_widths(pulse))
        return 0;
    double share = (pulse->rings % 2 ? -1 : 1) * radial_profile(pulse, radius);
    for (int a = X; a < Z; a++)
        share *= waves->axis[a].present ? sqrt(M_PI) * pulse->waist / waves->axis[a].period : 1;
    return share;
}

static double longitudinal_share(const Gaussian *pulse, const Waves *waves, double k)
{
    double reduced = k * pulse->length / 2;
    return fabs(reduced) > widths
               ? 0
               : sqrt(M_PI) * pulse->length / waves->axis[Z].period * exp(-square(reduced));
}

/* The real field has lobes about +k0 and -k0, and both count: in a few-cycle pulse the second reaches past
 * zero. */
void gaussian_spectrum(double complex electric[2], const Gaussian *pulse, const Waves *waves,
                       const double k[AXES])
{
    electric[X] = electric[Y] = 0;
    double share = transverse_share(pulse, waves, k), carrier = 2 * M_PI / pulse->wavelength;
    if (share == 0)
        return;
    double along = pulse->is_history ? sqrt(square(k[X]) + square(k[Y]) + square(k[Z])) : k[Z];
    if (along > 0) /* a wave stands for a range of kz */
        share *= k[Z] / along;
    double turn = pulse->twist ? pulse->twist * atan2(k[Y], k[X]) - abs(pulse->twist) * M_PI / 2 : 0;
    double complex phase = cexp(I * (pulse->phase + turn));
    double first = longitudinal_share(pulse, waves, along - carrier);
    double second = longitudinal_share(pulse, waves, along + carrier) * (pulse->twist % 2 ? -1 : 1);
    for (int a = X; a < Z; a++) {
        double complex lobe = pulse->polarization[a] * phase;
        electric[a] = share * (lobe * first + conj(lobe) * second);
    }
}
