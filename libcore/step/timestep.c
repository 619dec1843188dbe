#include "libcore/step/timestep.h"

#include "libcore/base/constants.h"
#include "libcore/ionisation/ionisation.h"
#include "libcore/loading/peak.h"
#include "libcore/maxwell/curl.h"

/* The largest ωp·dt at which the leapfrog is stable. */
static const double stable_phase = 2;

static double field_limit(const State *state)
{
    double highest = curl_norm(&state->grid, &state->operators) * angular_frequency(state->grid.wavelength);
    return method_limit(state->stepping.method) / highest;
}

/* On a boosted grid, particles and light are up to γ times faster across z, and plasma oscillations are too.
 */
static double quickening(const State *state)
{
    return fmax(1, state->grid.axis[Z].boost.gamma);
}

static double cell_crossing(const State *state)
{
    const Grid *grid = &state->grid;
    double shortest = INFINITY;
    FOR_EACH_AXIS(a, grid)
        shortest = fmin(shortest, grid->axis[a].spacing /
                                      (a == Z ? boost_dilation(grid->axis[Z].boost) : quickening(state)));
    return shortest / SPEED_OF_LIGHT;
}

double timestep_default(const State *state)
{
    double dt =
        fmin(fmin(0.5 * cell_crossing(state), 0.9 * field_limit(state)), ionisation_longest_step(state));
    double plasma = state_plasma_frequency(state, true);
    return plasma > 0 ? fmin(dt, 0.2 / plasma) : dt;
}

double timestep_boosted(const State *state, double longest)
{
    double dt = fmin(longest, fmin(cell_crossing(state), 0.9 * field_limit(state)));
    double plasma = quickening(state) * state_plasma_frequency(state, true);
    return plasma > 0 ? fmin(dt, 0.5 * stable_phase / plasma) : dt;
}

Status timestep_look_ahead(State *state, double duration)
{
    bool is_new = state->stepping.dt == 0;
    for (int s = 0; s < state->species_count; s++) {
        Species *species = &state->species[s];
        /* The default takes the peak of a ramp or a map from its points. */
        if (species_stiffness(species, true) > 0 && (species->recipe.profile || !is_new))
            TRY(peak_density_ahead(&species->recipe.peak_ahead, state, species, duration, is_new));
    }
    return STATUS_OK;
}

bool timestep_fails_ahead(const State *state)
{
    double sum = 0;
    FOR_EACH_SPECIES(species, state)
        if (!species->immobile)
            sum += fmax(species->peak_density, species->recipe.peak_ahead) * square(species->charge) /
                   species->mass;
    double limit = stable_phase / state->stepping.dt;
    return plasma_frequency(sum) > limit && state_plasma_frequency(state, false) <= limit;
}

/* Rounded down, so that the printed limit is itself allowed. */
static double four_digits(double value)
{
    double unit = pow(10, floor(log10(value)) - 3);
    return floor(value * (1 + 1e-13) / unit) * unit;
}

static Status check_limit(const State *state, double limit, const char *reason)
{
    double dt = state->stepping.dt, courant = SPEED_OF_LIGHT / state->grid.axis[Z].spacing;
    REQUIRE(dt <= limit * (1 + 1e-12),
            "the time step %.4g fs (--courant %.4g) is unstable: %s; the limit is %.4g fs (--courant %.4g)",
            dt * 1e15, dt * courant, reason, four_digits(limit * 1e15), four_digits(limit * courant));
    return STATUS_OK;
}

static double plasma_limit(const State *state)
{
    double plasma = quickening(state) * state_plasma_frequency(state, false);
    return plasma > 0 ? stable_phase / plasma : INFINITY;
}

static const char plasma_reason[] = "plasma oscillations grow unless ωp·dt < 2";

Status timestep_check_plasma(const State *state)
{
    return check_limit(state, plasma_limit(state), plasma_reason);
}

Status timestep_check(const State *state)
{
    double limit = field_limit(state);
    REQUIRE(isfinite(curl_norm(&state->grid, &state->operators)),
            "the entries of diff_to_half or diff_to_node are too large");
    REQUIRE(state->stepping.dt >= 1e-12 * cell_crossing(state),
            "the time step is under 1e-12 of a cell's crossing; check its unit, the densities and any matrix "
            "that was edited");
    const char *reason = "the shortest waves on the grid would grow";
    double for_particles = stepping_substeps(&state->stepping) * cell_crossing(state);
    if (state->species_count && for_particles < limit) {
        limit = for_particles;
        reason = "a particle may pass only one cell in a step or substep";
    }
    if (plasma_limit(state) < limit)
        return timestep_check_plasma(state);
    return check_limit(state, limit, reason);
}
