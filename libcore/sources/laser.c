#include "libcore/sources/laser.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

typedef struct {
    const Laser *laser;
    Waves waves;
    EnvelopeModes modes;
} Pulse;

static void pulse_free(Pulse *pulse)
{
    waves_free(&pulse->waves);
    envelope_modes_free(&pulse->modes);
}

bool laser_is_oblique(const Laser *laser)
{
    return fabs(sin(laser->angle)) > 1e-12;
}

static void pulse_spectrum(double complex electric[2], const Waves *waves, const double k[AXES])
{
    const Pulse *pulse = waves->source;
    const Laser *laser = pulse->laser;
    if (laser->envelope)
        envelope_spectrum(electric, &pulse->modes, waves, k);
    else
        gaussian_spectrum(electric, &laser->gaussian, waves, k);
    double complex factor = laser->amplitude;
    if (laser->chirp != 0) {
        double size = sqrt(square(k[X]) + square(k[Y]) + square(k[Z]));
        factor *= cexp(0.5 * I * laser->chirp *
                       square(SPEED_OF_LIGHT * size - angular_frequency(laser->gaussian.wavelength)));
    }
    electric[X] *= factor;
    electric[Y] *= factor;
}

/* Where the pulse is not negligible, in m. */
static void pulse_extent(double extent[AXES][SIDES], const Laser *laser, Reach reach)
{
    double travel = laser->center - laser->focus, sine = sin(laser->angle), cosine = cos(laser->angle);
    double opening = fmin(1, reach.k_across * laser->gaussian.wavelength / (2 * M_PI));
    double across = reach.across + fabs(travel) * opening;
    double along = reach.along + fabs(travel) * (1 - sqrt(1 - square(opening))) +
                   fabs(laser->chirp) * square(SPEED_OF_LIGHT) * reach.k_along;
    for (int side = LOW, sign = -1; side < SIDES; side++, sign = 1) {
        extent[X][side] = travel * sine + sign * (across * fabs(cosine) + along * fabs(sine));
        extent[Y][side] = sign * across;
        extent[Z][side] =
            laser->focus + travel * cosine + sign * (along * fabs(cosine) + across * fabs(sine));
    }
}

static Status decompose(Pulse *pulse, const Laser *laser, const State *state)
{
    const Gaussian *shape = &laser->gaussian;
    Reach reach = laser->envelope ? envelope_reach(laser->envelope) : gaussian_reach(shape);
    double extent[AXES][SIDES];
    pulse_extent(extent, laser, reach);
    /* A pulse whose periodic images would add more than 0.1% to its peak is cut off, as it is by a wall. */
    bool wraps[AXES];
    for (int a = 0; a < AXES; a++)
        wraps[a] = state->grid.axis[a].cells * state->grid.axis[a].spacing >=
                   2.76 * (a == Z ? shape->length : shape->waist);

    Waves *waves = &pulse->waves;
    TRY(waves_create(waves, &state->grid, &state->operators.scheme, extent, wraps));
    pulse->laser = laser;
    waves->spectrum = pulse_spectrum;
    waves->source = pulse;
    waves->sine = laser_is_oblique(laser) ? sin(laser->angle) : 0;
    waves->cosine = cos(laser->angle);
    waves->focus = laser->focus;
    waves->travel = laser->center - laser->focus;
    double carrier = 2 * M_PI / shape->wavelength;
    /* An envelope has its band in frequency, so its oblique waves have less along the beam. */
    double along = reach.k_along + (laser->envelope ? square(reach.k_across) / carrier : 0);
    for (int side = LOW, sign = -1; side < SIDES; side++, sign = 1)
        waves->band[side] = carrier * waves->cosine +
                            sign * (along * fabs(waves->cosine) + reach.k_across * fabs(waves->sine));
    return laser->envelope ? envelope_modes_create(&pulse->modes, laser->envelope, waves) : STATUS_OK;
}

Status laser_energy(double *energy, const Laser *laser, const State *state)
{
    SCOPED(pulse_free) Pulse pulse = {0};
    TRY(decompose(&pulse, laser, state));
    double volume = 1;
    FOR_EACH_AXIS(a, &state->grid) {
        const Axis *axis = &state->grid.axis[a];
        bool fills_box = a != Z && laser->gaussian.waist == 0;
        volume *= fills_box
                      ? axis_position(axis, axis_edge(axis, HIGH)) - axis_position(axis, axis_edge(axis, LOW))
                      : pulse.waves.axis[a].period;
    }
    *energy = VACUUM_PERMITTIVITY * waves_mean_square(&pulse.waves) * volume;
    return STATUS_OK;
}

Status laser_fill(const Field field[COMPONENTS], const Laser *laser, const State *state)
{
    SCOPED(pulse_free) Pulse pulse = {0};
    TRY(decompose(&pulse, laser, state));
    for (int c = 0; c < COMPONENTS; c++)
        TRY(waves_add(&field[c], &pulse.waves, c));
    return STATUS_OK;
}

/* Whether the pulse is to be reflected in that end. A beam that only passes near a mirror is not. */
static bool is_centred_on(const Laser *laser, const Axis *axis, int side)
{
    return axis->boundary[side] >= BOUNDARY_MIRROR &&
           (laser->gaussian.waist == 0 || axis_mirror_at_zero(axis) == side);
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
            REQUIRE(
                !laser->envelope && !laser->gaussian.twist && (a == Y || !laser_is_oblique(laser)),
                "a pulse that is twisted, oblique or from a file need not be symmetric about the mirror in "
                "%s; give that axis its whole range",
                axis_names[a]);
            double normal = cabs(laser->gaussian.polarization[a]),
                   tangential = cabs(laser->gaussian.polarization[1 - a]);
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
        share /= laser->gaussian.waist > 0 && axis_mirror_at_zero(&grid->axis[a]) != SIDES ? 2 : 1;
    return share;
}
