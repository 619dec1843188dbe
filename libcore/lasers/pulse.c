#include "libcore/lasers/pulse.h"

#include "libcore/base/constants.h"
#include "libcore/grid/cylinder.h"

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

Reach pulse_reach(const Laser *laser, double travel)
{
    Reach reach = laser->envelope ? envelope_reach(laser->envelope) : gaussian_reach(&laser->gaussian);
    double opening = fmin(1, reach.k_across * laser->gaussian.wavelength / (2 * M_PI));
    reach.across += fabs(travel) * opening;
    reach.along += fabs(travel) * (1 - sqrt(1 - square(opening))) +
                   fabs(laser->chirp) * square(SPEED_OF_LIGHT) * reach.k_along;
    return reach;
}

Status pulse_create(Pulse *pulse, const Laser *laser, const Grid *grid, const Scheme *scheme,
                    double extent[AXES][SIDES])
{
    /* A pulse whose periodic images would add more than 0.1% to its peak is cut off, as it is by a wall. */
    bool wraps[AXES];
    for (int a = 0; a < AXES; a++)
        wraps[a] = grid->axis[a].cells * grid->axis[a].spacing >=
                   2.76 * (a == Z ? laser->gaussian.length : laser->gaussian.waist);

    Waves *waves = &pulse->waves;
    Scheme seen = *scheme;
    if (grid_is_cylindrical(grid)) { /* the waves must be alike in every direction across z */
        double widest = fmax(fmax(-extent[X][LOW], extent[X][HIGH]), extent[Y][HIGH]);
        for (int a = X; a < Z; a++) {
            extent[a][LOW] = -widest;
            extent[a][HIGH] = widest;
            seen.order[a] = MAX_ORDER;
            seen.enhance[a] = 0;
        }
    }
    pulse->cartesian = grid_as_cartesian(grid);
    TRY(waves_create(waves, &pulse->cartesian, &seen, extent, wraps));
    pulse->laser = laser;
    waves->spectrum = pulse_spectrum;
    waves->source = pulse;
    waves->sine = laser_is_oblique(laser) ? sin(laser->angle) : 0;
    waves->cosine = cos(laser->angle);
    waves->focus = laser->focus;
    waves->travel = laser->center - laser->focus;
    return laser->envelope ? envelope_modes_create(&pulse->modes, laser->envelope, waves) : STATUS_OK;
}

void pulse_free(Pulse *pulse)
{
    waves_free(&pulse->waves);
    envelope_modes_free(&pulse->modes);
}

double pulse_area(const Pulse *pulse)
{
    double area = 1;
    for (int a = X; a < Z; a++) {
        const Axis *axis = &pulse->waves.grid->axis[a];
        double box = axis_position(axis, axis_edge(axis, HIGH)) - axis_position(axis, axis_edge(axis, LOW));
        area *= !axis->cells ? 1 : pulse->laser->gaussian.waist == 0 ? box : pulse->waves.axis[a].period;
    }
    return area;
}
