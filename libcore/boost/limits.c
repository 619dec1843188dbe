#include "libcore/boost/limits.h"

#include "libcore/base/constants.h"
#include "libcore/boost/bunches.h"
#include "libcore/loading/density.h"

enum { CELLS_PER_RAMP = 4, CELLS_PER_BETATRON_PERIOD = 16, CELLS_PER_BOX = 16 };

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

/* What a plasma is like along one line. */
typedef struct {
    double peak;     /* m⁻³ */
    double steepest; /* m⁻⁴ */
} Lineout;

/* The line lies at a fraction of the way from the axis to the side. A plasma does not follow changes within
 * its wavelength, so the slopes are taken over that. */
static Status take_lineout(Lineout *line, const Species *species, const State *state, double fraction,
                           double duration)
{
    enum { MOST_SAMPLES = 1 << 16 };
    const Grid *grid = &state->grid;
    const Axis *z = &grid->axis[Z];
    SCOPED(density_free) Density density = {0};
    TRY(density_create(&density, &species->recipe, grid));
    double position[AXES], value[3] = {0};
    for (int a = X; a < Z; a++) {
        const Axis *axis = &grid->axis[a];
        double high = axis->origin + axis_edge(axis, HIGH),
               centre = fmax(axis->origin + axis_edge(axis, LOW), fmin(0, high));
        position[a] = centre + (a == X ? fraction : 0) * (high - centre);
    }
    double span = (axis_edge(z, HIGH) - axis_edge(z, LOW)) * z->spacing +
                  state->stepping.window_speed * SPEED_OF_LIGHT * duration;
    double interval = fmax(M_PI * SPEED_OF_LIGHT / state_plasma_frequency(state, true), span / MOST_SAMPLES);
    *line = (Lineout){0};
    for (int n = 0; n == 0 || n * interval <= span; n++) {
        position[Z] = (axis_position(z, axis_edge(z, LOW) + 0.5) + fmin(n * interval, span)) / z->spacing;
        TRY(density_at(&value[n % 3], &density, position));
        line->peak = fmax(line->peak, value[n % 3]);
        line->steepest =
            n < 2 ? 0 : fmax(line->steepest, fabs(value[n % 3] - value[(n + 1) % 3]) / (2 * interval));
    }
    return STATUS_OK;
}

/* A channel is densest where neither the pulse nor a bunch goes, so this is on the axis unless that is empty.
 */
static Status central_plasma_frequency(double *frequency, const State *state, double duration)
{
    double sum = 0;
    FOR_EACH_SPECIES(species, state) {
        Lineout line = {0};
        if (species_is_plasma(species))
            TRY(take_lineout(&line, species, state, 0, duration));
        sum += line.peak * species_stiffness(species, true);
    }
    *frequency = sum > 0 ? plasma_frequency(sum) : state_plasma_frequency(state, true);
    return STATUS_OK;
}

/* A ramp's length is that in which the density would go from 0 to its peak at its steepest. */
static Status limit_by_ramps(BoostLimit *limit, const Species *species, const State *state, double duration)
{
    enum { LINES = 4 };
    for (int n = 0; n < LINES; n++) {
        Lineout line;
        TRY(take_lineout(&line, species, state, (double)n / LINES, duration));
        if (line.steepest > 0)
            tighten(limit, gamma_for_cell(line.peak / line.steepest / CELLS_PER_RAMP, &state->grid),
                    "the plasma's shortest ramp");
    }
    return STATUS_OK;
}

/* Of the particles that enter. */
static double mean_gamma(const Species *species, const Grid *grid, double trapped)
{
    double sum[2] = {0};
    FOR_EACH_PARTICLE(each, species, grid) {
        const double *value = each.particle.value;
        if (!particle_enters(species, &each.particle, trapped))
            continue;
        sum[0] += value[WEIGHT];
        sum[1] += value[WEIGHT] * hypot(1, value[MOMENTUM + Z]);
    }
    grid_sum_each(grid, sum, 2);
    return sum[0] > 0 ? sum[1] / sum[0] : INFINITY;
}

static double wake_gamma(const State *state, double frequency)
{
    return state->laser_wavelength > 0 ? angular_frequency(state->laser_wavelength) / frequency : INFINITY;
}

Status boost_limit(BoostLimit *limit, const State *state, const Light *light, double duration)
{
    const Grid *grid = &state->grid;
    double frequency = 0;
    if (state_plasma_frequency(state, true) > 0)
        TRY(central_plasma_frequency(&frequency, state, duration));
    *limit = (BoostLimit){INFINITY, "nothing"};
    tighten(limit, widest_angle / light_divergence(light), "the pulse's Rayleigh length or angle");
    tighten(limit, wake_gamma(state, frequency), "the pulse's group velocity");
    /* Plasma that lingers within a stencil's reach of the front layer is unstable at a high γ. */
    if (frequency > 0 && state->stepping.window_speed > 0 && state->stepping.window_speed < 0.999)
        tighten(limit, 10, "a slow window");
    if (frequency > 0 && state->stepping.window_speed == 0)
        tighten(limit, gamma_for_cell(grid->axis[Z].cells * grid->axis[Z].spacing / CELLS_PER_BOX, grid),
                "the length of the box");
    FOR_EACH_SPECIES(species, state) {
        double gamma =
            mean_gamma(species, grid, state_is_in_plasma(state) ? trapped_momentum(state) : INFINITY);
        double period =
            2 * M_PI * SPEED_OF_LIGHT / frequency * sqrt(2 * gamma * species->mass / fabs(species->charge));
        tighten(limit, gamma_for_cell(period / CELLS_PER_BETATRON_PERIOD, grid), "a bunch's betatron period");
        tighten(limit, species_source(species) != 0 ? gamma : INFINITY, "a bunch's speed");
        if (species_is_plasma(species) && frequency > 0)
            TRY(limit_by_ramps(limit, species, state, duration));
    }
    return STATUS_OK;
}
