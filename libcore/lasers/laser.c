#include "libcore/lasers/laser.h"

#include "libcore/base/constants.h"
#include "libcore/lasers/focus.h"
#include "libcore/lasers/synthesis.h"
#include "libcore/maxwell/axis_values.h"

bool laser_is_oblique(const Laser *laser)
{
    return fabs(sin(laser->angle)) > 1e-12;
}

/* Where the pulse is not negligible, in m. */
static void pulse_extent(double extent[AXES][SIDES], const Laser *laser)
{
    double travel = laser->center - laser->focus, sine = sin(laser->angle), cosine = cos(laser->angle);
    Reach reach = pulse_reach(laser, travel);
    for (int side = LOW, sign = -1; side < SIDES; side++, sign = 1) {
        extent[X][side] = travel * sine + sign * (reach.across * fabs(cosine) + reach.along * fabs(sine));
        extent[Y][side] = sign * reach.across;
        extent[Z][side] =
            laser->focus + travel * cosine + sign * (reach.along * fabs(cosine) + reach.across * fabs(sine));
    }
}

static bool find_wave(double complex *field, const void *waves, const int mode[AXES])
{
    double k[AXES], seen[AXES];
    if (!waves_look_up(k, seen, waves, mode) || !waves_polarise(field, waves, k, seen))
        return false;
    waves_carry(field, waves, k, 0);
    return true;
}

Status laser_fill(const Field field[COMPONENTS], PulseMeasures *measures, const Laser *laser,
                  const State *state)
{
    double extent[AXES][SIDES];
    pulse_extent(extent, laser);
    SCOPED(pulse_free) Pulse pulse = {0};
    TRY(pulse_create(&pulse, laser, &state->grid, &state->operators.scheme, extent));
    Waves *waves = &pulse.waves;
    Reach reach = pulse_reach(laser, 0);
    double carrier = 2 * M_PI / laser->gaussian.wavelength;
    /* An envelope has its band in frequency, so its oblique waves have less along the beam. */
    double along = reach.k_along + (laser->envelope ? square(reach.k_across) / carrier : 0);
    for (int side = LOW, sign = -1; side < SIDES; side++, sign = 1)
        waves->band[side] = carrier * waves->cosine +
                            sign * (along * fabs(waves->cosine) + reach.k_across * fabs(waves->sine));

    WaveSum sum = {waves, find_wave, waves, .vectors = 2, &state->grid, &state->operators};
    for (int c = 0; c < COMPONENTS; c++)
        sum.field[c] = &field[c];
    TRY(waves_add(&sum));
    axis_values_update(field, &state->grid, &state->operators);
    return pulse_measure(measures, &pulse, sum.mean_square[0]);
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
        if (grid_maximum(&state->grid, field_peak(&state->field[c])) != 0)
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
