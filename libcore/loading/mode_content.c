#include "libcore/loading/mode_content.h"

#include "libcore/grid/cylinder.h"
#include "libcore/loading/density.h"

int mode_content_azimuths(const Grid *grid)
{
    return 2 * grid_modes(grid) + MAX_AZIMUTHS - 2 * MAX_MODES;
}

void mode_content_add(ModeContent *content, double amplitude[MAX_HARMONICS], const double *samples,
                      double weight, const Grid *grid)
{
    int azimuths = mode_content_azimuths(grid), harmonics = grid->axis[Y].harmonics;
    double mean_square = 0, held = 0, share[MAX_HARMONICS];
    for (int h = 0; h < harmonics; h++)
        amplitude[h] = 0;
    for (int n = 0; n < azimuths; n++) {
        harmonics_at(share, harmonics, azimuth_of((double)n / azimuths), 2);
        for (int h = 0; h < harmonics; h++)
            amplitude[h] += share[h] * samples[n] / azimuths;
        mean_square += square(samples[n]) / azimuths;
    }
    for (int h = 0; h < harmonics; h++)
        held += axis_share(&grid->axis[Y], h, false) * square(amplitude[h]);
    content->all += weight * mean_square;
    content->lost += weight * (mean_square - held);
}

Status plasma_mode_content(ModeContent *content, const Species *species, const State *state)
{
    enum { RINGS = 512 };
    const Grid *grid = &state->grid;
    const Axis *z = &grid->axis[Z];
    Recipe recipe = species->recipe;
    recipe.ramp_points = 0; /* it may be zero in all of the box, and is round anyway */
    recipe.density = 1;
    SCOPED(density_free) Density density = {0};
    TRY(density_create(&density, &recipe, grid));
    density.time = state->time;
    *content = (ModeContent){0};
    for (int ring = 0; ring < RINGS && density.varies[Y]; ring++) {
        double along = fmod(0.6180339887498949 * ring, 1) * (axis_edge(z, HIGH) - axis_edge(z, LOW));
        double position[AXES] = {(ring + 0.5) / RINGS * axis_edge(&grid->axis[X], HIGH), 0,
                                 z->origin + (double)z->shift + axis_edge(z, LOW) + along};
        double samples[MAX_AZIMUTHS], amplitude[MAX_HARMONICS];
        for (int n = 0; n < mode_content_azimuths(grid); n++) {
            position[Y] = (double)n / mode_content_azimuths(grid);
            Status fault = density_at(&samples[n], &density, position); /* it is for the loading to report */
            samples[n] = fault.error ? 0 : samples[n];
            status_free(&fault);
        }
        mode_content_add(content, amplitude, samples, cell_stretch(grid, position), grid);
    }
    return STATUS_OK;
}

/* In m: the rms distance from its own centre along x and y, or a cell if that is more. */
static double bunch_width(const Species *species, const Grid *grid)
{
    double weight = 0, mean[Z] = {0}, mean_square = 0;
    FOR_EACH_PARTICLE(each, species, grid) {
        double metres[AXES];
        position_in_metres(metres, grid, &each.particle.value[POSITION]);
        weight += each.particle.value[WEIGHT];
        for (int a = X; a < Z; a++) {
            mean[a] += each.particle.value[WEIGHT] * metres[a];
            mean_square += each.particle.value[WEIGHT] * square(metres[a]);
        }
    }
    weight = grid_sum(grid, weight);
    mean_square = grid_sum(grid, mean_square) / weight;
    for (int a = X; a < Z; a++)
        mean_square -= square(grid_sum(grid, mean[a]) / weight);
    return fmax(sqrt(mean_square / 2), grid->axis[X].spacing);
}

/* The Fourier transform across z, on the circle of k = 1/width, has the modes that the bunch has. */
ModeContent bunch_mode_content(const Species *species, const Grid *grid)
{
    enum { ENOUGH = 20000 };
    int azimuths = mode_content_azimuths(grid);
    int64_t stride = 1 + (int64_t)grid_sum(grid, (double)species_count(species)) / ENOUGH, seen = 0;
    double k = 1 / bunch_width(species, grid), transform[2][MAX_AZIMUTHS] = {{0}}, noise = 0;
    Azimuth direction[MAX_AZIMUTHS];
    for (int n = 0; n < azimuths; n++)
        direction[n] = azimuth_of((double)n / azimuths);
    FOR_EACH_PARTICLE(each, species, grid) {
        if (seen++ % stride)
            continue;
        double metres[AXES], weight = each.particle.value[WEIGHT];
        position_in_metres(metres, grid, &each.particle.value[POSITION]);
        noise += square(weight);
        for (int n = 0; n < azimuths; n++) {
            double turns = k * (metres[X] * direction[n].cos + metres[Y] * direction[n].sin) / (2 * M_PI);
            const Azimuth wave = azimuth_of(turns - floor(turns));
            transform[0][n] += weight * wave.cos;
            transform[1][n] += weight * wave.sin;
        }
    }
    grid_sum_each(grid, transform[0], 2 * MAX_AZIMUTHS);
    ModeContent content = {.lost = -3 * grid_sum(grid, noise)};
    for (int part = 0; part < 2; part++)
        mode_content_add(&content, (double[MAX_HARMONICS]){0}, transform[part], 1, grid);
    return content;
}
