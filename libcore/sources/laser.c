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
    /* A pulse whose periodic images would add more than 0.1% to its peak is cut off, as it is by a wall. */
    bool wraps[AXES];
    for (int a = 0; a < AXES; a++)
        wraps[a] = state->grid.axis[a].cells * state->grid.axis[a].spacing >=
                   2.76 * (a == Z ? laser->length : laser->waist);
    TRY(waves_create(waves, &state->grid, &state->operators.scheme, extent, wraps));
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
        volume *= fills_box
                      ? axis_position(axis, axis_edge(axis, HIGH)) - axis_position(axis, axis_edge(axis, LOW))
                      : waves.axis[a].period;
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

/* Whether the pulse is to be reflected in that end. A beam that only passes near a mirror is not. */
static bool is_centred_on(const Laser *laser, const Axis *axis, int side)
{
    return axis->boundary[side] >= BOUNDARY_MIRROR &&
           (laser->waist == 0 || axis_mirror_at_zero(axis) == side);
}

static bool is_empty(const State *state)
{
    for (int c = 0; c < COMPONENTS; c++)
        if (field_peak(&state->field[c]) != 0)
            return false;
    return state->species_count == 0;
}

Status laser_suit_mirrors(State *state, const Laser *laser)
{
    bool changed = false;
    for (int a = X; a < Z; a++)
        for (int side = LOW; side < SIDES; side++) {
            Boundary *boundary = &state->grid.axis[a].boundary[side];
            if (!is_centred_on(laser, &state->grid.axis[a], side))
                continue;
            double normal = cabs(laser->polarization[a]), tangential = cabs(laser->polarization[1 - a]);
            REQUIRE(fmin(normal, tangential) < 1e-12,
                    "only a pulse that is polarised along x or y is symmetric about the mirror in %s",
                    axis_names[a]);
            Boundary wanted = normal > tangential ? BOUNDARY_ANTIMIRROR : BOUNDARY_MIRROR;
            REQUIRE(wanted == *boundary || is_empty(state),
                    "with this polarisation the pulse and what the state holds are not symmetric in the same "
                    "way about the "
                    "mirror in %s; give %s its whole range",
                    axis_names[a], axis_names[a]);
            changed |= wanted != *boundary;
            *boundary = wanted;
        }
    return changed ? state_discretise(state, state->operators.scheme) : STATUS_OK;
}

double laser_mirrored_share(const Laser *laser, const Grid *grid)
{
    double share = 1;
    for (int a = X; a < Z; a++)
        share /= laser->waist > 0 && axis_mirror_at_zero(&grid->axis[a]) != SIDES ? 2 : 1;
    return share;
}
