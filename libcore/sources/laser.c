#include "libcore/sources/laser.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/sources/waves.h"

/* A Gaussian is below round-off this many widths from its middle. */
static const double gaussian_reach = 6.2;

static double gaussian_spectrum(double k, double width)
{
    double reduced = k * width / 2;
    return fabs(reduced) > gaussian_reach ? 0 : sqrt(M_PI) * width * exp(-square(reduced));
}

/* Where the pulse is not negligible, in m. */
static void pulse_extent(double extent[AXES][SIDES], const Laser *laser)
{
    double travel = fabs(laser->focus - laser->center);
    double sine = laser->waist > 0 ? fmin(1, gaussian_reach * laser->wavelength / (M_PI * laser->waist)) : 0;
    for (int side = LOW, sign = -1; side < SIDES; side++, sign = 1) {
        extent[X][side] = extent[Y][side] = sign * (gaussian_reach * laser->waist + travel * sine);
        extent[Z][side] =
            laser->center + sign * (gaussian_reach * laser->length + travel * (1 - sqrt(1 - sine * sine)));
    }
}

static double transverse_spectrum(const Laser *laser, const WaveAxis *axis, int mode)
{
    if (laser->waist == 0 || !axis->present)
        return mode == 0;
    return gaussian_spectrum(axis->k[mode], laser->waist) / axis->period;
}

/* Ex and Ey of the waves with wave number k along z. The real field has lobes about +k0 and -k0, and both
 * count: in a few-cycle pulse the second reaches past zero. */
static void longitudinal_spectrum(double complex electric[2], const Laser *laser, const WaveAxis *axis,
                                  int mode)
{
    double k = axis->k[mode], carrier = 2 * M_PI / laser->wavelength;
    double complex shift = cexp(-I * k * laser->focus) * laser->amplitude / axis->period * (mode ? 1 : 0.5);
    for (int a = X; a < Z; a++) {
        double complex lobe = laser->polarization[a] * cexp(I * laser->phase);
        electric[a] = shift * (lobe * gaussian_spectrum(k - carrier, laser->length) +
                               conj(lobe) * gaussian_spectrum(k + carrier, laser->length));
    }
}

static Status decompose(Waves *waves, const Laser *laser, const State *state)
{
    double extent[AXES][SIDES];
    pulse_extent(extent, laser);
    TRY(waves_create(waves, &state->grid, &state->operators.scheme, extent));
    waves->travel = laser->center - laser->focus;
    for (int a = X; a < Z; a++)
        for (int mode = 0; mode < waves->axis[a].modes; mode++)
            waves->profile[a][mode] = transverse_spectrum(laser, &waves->axis[a], mode);
    /* A wave with no part along z cannot carry a transverse field that varies, so only plane waves keep it.
     */
    for (int mode = laser->waist > 0; 2 * mode < waves->axis[Z].modes; mode++)
        longitudinal_spectrum(waves->electric[mode], laser, &waves->axis[Z], mode);
    return STATUS_OK;
}

Status laser_energy(double *energy, const Laser *laser, const State *state)
{
    SCOPED(waves_free) Waves waves = {0};
    TRY(decompose(&waves, laser, state));
    double volume = 1;
    FOR_EACH_AXIS(a, &state->grid) {
        const Axis *axis = &state->grid.axis[a];
        bool fills_box = a != Z && laser->waist == 0;
        volume *=
            fills_box ? (axis_edge(axis, HIGH) - axis_edge(axis, LOW)) * axis->spacing : waves.axis[a].period;
    }
    *energy = VACUUM_PERMITTIVITY * waves_mean_square(&waves) * volume;
    return STATUS_OK;
}

Status laser_fill(const Field field[COMPONENTS], const Laser *laser, const State *state)
{
    SCOPED(waves_free) Waves waves = {0};
    TRY(decompose(&waves, laser, state));
    for (int c = 0; c < COMPONENTS; c++)
        TRY(waves_add(&field[c], &waves, c));
    return STATUS_OK;
}
