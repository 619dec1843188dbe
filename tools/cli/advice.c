#include "tools/cli/advice.h"

#include "libcore/base/constants.h"
#include "tools/cli/message.h"

/* Below these, errors pass a few per cent. */
static const double cells_per_wavelength = 6, cells_per_waist = 3, cells_per_plasma_wavelength = 8;
static const double steps_per_laser_period = 8, plasma_phase_per_step = 0.5;

/* Beyond these together, heating passes a few per cent. */
static const double debye_lengths_per_cell = 5, plasma_phase_in_box = 300;

static bool is_below(double value, double limit)
{
    return value < limit * (1 - 1e-9);
}

void advise_on_laser(const Grid *grid, double wavelength, double waist)
{
    double cells = wavelength / grid->axis[Z].spacing;
    if (is_below(cells, cells_per_wavelength))
        warn("the laser's wavelength is badly resolved, by %.3g cells; make dz %.3g um or less", cells,
             1e6 * wavelength / cells_per_wavelength);
    FOR_EACH_MESH_AXIS(a, grid)
        if (a != Z && waist > 0 && is_below(waist / grid->axis[a].spacing, cells_per_waist))
            warn("the laser's waist is badly resolved; make d%s %.3g um or less", grid_axis_name(grid, a),
                 1e6 * waist / cells_per_waist);
}

void advise_on_modes(double lost, const char *what, const Grid *grid)
{
    if (lost > 1e-3)
        warn("%.2g%% of %s lies in modes above m = %d, and is lost; give mkgrid more --modes, or use a 3D "
             "grid",
             100 * lost, what, grid_modes(grid) - 1);
}

void advise_on_loading(const State *state)
{
    FOR_EACH_SPECIES(species, state)
        if (species->recipe.unresolved)
            warn("the charge of '%s' is only sampled in some cells, where its profile is infinite, has over "
                 "fifty layers between two particles, or is a very thin oblique wire; smooth the profile, or "
                 "raise --ppc",
                 species->name);
}

void advise_on_plasma(const State *state)
{
    double wavelength = 2 * M_PI * SPEED_OF_LIGHT / state_plasma_frequency(state, true);
    FOR_EACH_MESH_AXIS(a, &state->grid) {
        double cells = wavelength / state->grid.axis[a].spacing;
        if (is_below(cells, cells_per_plasma_wavelength))
            warn("the plasma frequency is badly resolved, by %.3g cells per plasma wavelength; make d%s %.3g "
                 "um or less",
                 cells, grid_axis_name(&state->grid, a), 1e6 * wavelength / cells_per_plasma_wavelength);
    }
}

static void advise_on_heating(const State *state, const Species *species, double duration)
{
    const Axis *z = &state->grid.axis[Z];
    if (state->stepping.window_speed > 0)
        duration = fmin(duration, z->cells * z->spacing / (state->stepping.window_speed * SPEED_OF_LIGHT));
    double stiffness =
        species->peak_density * square(species->charge * ELEMENTARY_CHARGE) / VACUUM_PERMITTIVITY;
    double phase = sqrt(stiffness / (species->mass * ELECTRON_MASS)) * duration;
    if (species->recipe.temperature == 0 || phase < plasma_phase_in_box)
        return;
    FOR_EACH_MESH_AXIS(a, &state->grid) {
        double lengths = state->grid.axis[a].spacing / sqrt(species->recipe.temperature / stiffness);
        if (is_below(debye_lengths_per_cell, lengths))
            warn("'%s' will heat numerically: a cell is %.3g Debye lengths, and the run %.3g/ωp; see "
                 "expic-method(7)",
                 species->name, lengths, phase);
    }
}

void advise_on_run(const State *state, double duration)
{
    double dt = state->stepping.dt, phase = state_plasma_frequency(state, true) * dt;
    if (is_below(plasma_phase_per_step, phase))
        warn("the plasma frequency is badly resolved: ωp·dt is %.3g; make the time step %.3g fs or less",
             phase, 1e15 * dt * plasma_phase_per_step / phase);
    double period = state->laser_wavelength / SPEED_OF_LIGHT;
    if (period > 0 && state->species_count &&
        is_below(period / dt * stepping_substeps(&state->stepping), steps_per_laser_period))
        warn("the laser's wavelength is badly resolved for the particles, by %.3g steps; make the time step "
             "%.3g fs or less",
             period / dt, 1e15 * period / steps_per_laser_period);
    for (int s = 0; s < state->species_count; s++)
        advise_on_heating(state, &state->species[s], duration);
}
