#include "libcore/boost/limits.h"

#include "libcore/base/constants.h"
#include "libcore/loading/density.h"

enum { CELLS_PER_RAMP = 4, CELLS_PER_BETATRON_PERIOD = 16 };

/* γ times the root mean square of the light's angle. For a round Gaussian pulse it is met at γ = w0/λ, where
 * the Rayleigh length has shrunk to 1.6 of the boosted wavelengths. */
static const double widest_angle = 0.225;

static void tighten(BoostLimit *limit, double gamma, const char *reason)
{
    if (gamma < limit->gamma)
        *limit = (BoostLimit){gamma, reason};
}

/* The γ at which a cell is so long (m). */
static double gamma_for_cell(double length, const Grid *grid)
{
    double speed = fmax(0, 1 - grid->axis[Z].spacing / length);
    return 1 / sqrt(1 - speed * speed);
}

/* The length in which the density would go from 0 to its peak at its steepest, along a few lines. The plasma
 * does not follow changes within its wavelength, so a step counts as that long. */
static Status shortest_ramp(double *length, const Species *species, const Grid *grid,
                            double plasma_wavelength, double travel)
{
    enum { LINES = 4, MOST_SAMPLES = 1 << 16 };
    const Axis *x = &grid->axis[X], *y = &grid->axis[Y], *z = &grid->axis[Z];
    SCOPED(density_free) Density density = {0};
    TRY(density_create(&density, &species->recipe, grid));
    double span = (axis_edge(z, HIGH) - axis_edge(z, LOW)) * z->spacing + travel;
    double interval = fmax(plasma_wavelength / 2, span / MOST_SAMPLES), peak = 0, steepest = 0;
    double centre = fmax(x->origin + axis_edge(x, LOW), fmin(0, x->origin + axis_edge(x, HIGH)));
    for (int line = 0; line < LINES; line++) {
        double position[AXES] = {
            centre + (x->origin + axis_edge(x, HIGH) - centre) * line / LINES,
            fmax(y->origin + axis_edge(y, LOW), fmin(0, y->origin + axis_edge(y, HIGH)))};
        double value[3] = {0};
        for (int n = 0; n * interval <= span; n++) {
            position[Z] = axis_position(z, axis_edge(z, LOW) + 0.5) / z->spacing + n * interval / z->spacing;
            TRY(density_at(&value[n % 3], &density, position));
            peak = fmax(peak, value[n % 3]);
            steepest =
                n < 2 ? steepest : fmax(steepest, fabs(value[n % 3] - value[(n + 1) % 3]) / (2 * interval));
        }
    }
    *length = steepest > 0 ? peak / steepest : INFINITY;
    return STATUS_OK;
}

static double mean_gamma(const Species *species, const Grid *grid)
{
    double sum[2] = {0};
    FOR_EACH_PARTICLE(each, species, grid) {
        const double *value = each.particle.value;
        sum[0] += value[WEIGHT];
        sum[1] += value[WEIGHT] * hypot(1, value[MOMENTUM + Z]);
    }
    grid_sum_each(grid, sum, 2);
    return sum[0] > 0 ? sum[1] / sum[0] : INFINITY;
}

double wake_gamma(const State *state)
{
    return state->laser_wavelength > 0
               ? angular_frequency(state->laser_wavelength) / state_plasma_frequency(state, true)
               : INFINITY;
}

Status boost_limit(BoostLimit *limit, const State *state, const Light *light, double duration)
{
    const Grid *grid = &state->grid;
    double plasma_wavelength = 2 * M_PI * SPEED_OF_LIGHT / state_plasma_frequency(state, true);
    *limit = (BoostLimit){INFINITY, "nothing"};
    tighten(limit, widest_angle / light_divergence(light), "the pulse's Rayleigh length or angle");
    tighten(limit, wake_gamma(state), "the pulse's group velocity");
    FOR_EACH_SPECIES(species, state) {
        if (!species_is_plasma(species)) {
            double gamma = mean_gamma(species, grid),
                   period = plasma_wavelength * sqrt(2 * gamma * species->mass / fabs(species->charge));
            tighten(limit, gamma_for_cell(period / CELLS_PER_BETATRON_PERIOD, grid),
                    "a bunch's betatron period");
            tighten(limit, species_source(species) != 0 ? gamma : INFINITY, "a bunch's speed");
        } else if (isfinite(plasma_wavelength)) {
            double length = 0;
            TRY(shortest_ramp(&length, species, grid, plasma_wavelength,
                              state->stepping.window_speed * SPEED_OF_LIGHT * duration));
            tighten(limit, gamma_for_cell(length / CELLS_PER_RAMP, grid), "the plasma's shortest ramp");
        }
    }
    return STATUS_OK;
}
