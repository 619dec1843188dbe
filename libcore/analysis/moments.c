#include "libcore/analysis/moments.h"

#include "libcore/base/constants.h"

static double mean(double sum, double weight)
{
    return weight > 0 ? sum / weight : NAN;
}

Centroid field_centroid(const Field field[COMPONENTS], const Grid *grid)
{
    double total = 0, moment[AXES] = {0};
    for (const Field *component = field; component < field + COMPONENTS; component++) {
        const int rows[AXES] = {component->size[X], component->size[Y], 1};
        bool half = is_half(component->stagger, Z);
        FOR_EACH_POINT(at, rows) {
            const Real *row = field_at(component, at);
            double sum = 0, sum_z = 0;
            for (int z = 0; z < component->size[Z]; z++) {
                double energy = axis_share(&grid->axis[Z], z, half) * square(row[z]);
                sum += energy;
                sum_z += energy * axis_position(&grid->axis[Z], z + 0.5 * half);
            }
            double share = axis_share(&grid->axis[X], at[X], is_half(component->stagger, X)) *
                           axis_share(&grid->axis[Y], at[Y], is_half(component->stagger, Y));
            total += share * sum;
            moment[X] += share * sum * field_position(component, grid, X, at[X]);
            moment[Y] += share * sum * field_position(component, grid, Y, at[Y]);
            moment[Z] += share * sum_z;
        }
    }
    double unit = VACUUM_PERMITTIVITY / 2 * square(unit_field(grid->wavelength)) * grid_cell_volume(grid);
    Centroid centroid = {.energy = unit * total};
    FOR_EACH_AXIS(a, grid)
        centroid.position[a] = mean(moment[a], total);
    return centroid;
}

double kinetic_energy(const Particle *particle, const Species *species)
{
    const double *u = &particle->value[MOMENTUM];
    double u2 = square(u[X]) + square(u[Y]) + square(u[Z]);
    return species->mass * ELECTRON_REST_ENERGY * u2 / (1 + sqrt(1 + u2));
}

/* With its position in m. */
static Particle located(const Walk *walk)
{
    Particle particle = walk->particle;
    for (int a = 0; a < AXES; a++)
        particle.value[POSITION + a] = axis_metres(&walk->tiling.grid->axis[a], particle.value[POSITION + a]);
    return particle;
}

/* A second pass, about the means, because a beam's spread can be far smaller than they are. */
static void add_spreads(SpeciesMoments *moments, const Species *species, const Grid *grid,
                        const double centre[COLUMNS], double weight)
{
    double energy2 = 0, xx[2] = {0}, uu[2] = {0}, xu[2] = {0};
    FOR_EACH_PARTICLE(walk, species, grid) {
        const Particle particle = located(&walk);
        const double *value = particle.value;
        double share = value[WEIGHT] / weight;
        energy2 += share * square(kinetic_energy(&walk.particle, species) - moments->mean_energy);
        for (int a = X; a < Z; a++) {
            double x = value[POSITION + a] - centre[POSITION + a],
                   u = value[MOMENTUM + a] - centre[MOMENTUM + a];
            xx[a] += share * x * x;
            uu[a] += share * u * u;
            xu[a] += share * x * u;
        }
    }
    moments->energy_spread = weight > 0 ? sqrt(energy2) : NAN;
    for (int a = X; a < Z; a++)
        if (grid->axis[a].cells)
            moments->emittance[a] = weight > 0 ? sqrt(fmax(0, xx[a] * uu[a] - square(xu[a]))) : NAN;
}

SpeciesMoments species_moments(const Species *species, const Grid *grid)
{
    double weight = 0, energy = 0, centre[COLUMNS] = {0};
    FOR_EACH_PARTICLE(walk, species, grid) {
        const Particle particle = located(&walk);
        const double *value = particle.value;
        weight += value[WEIGHT];
        energy += value[WEIGHT] * kinetic_energy(&walk.particle, species);
        for (int c = 0; c < WEIGHT; c++)
            centre[c] += value[WEIGHT] * value[c];
    }
    for (int c = 0; c < WEIGHT; c++)
        centre[c] = mean(centre[c], weight);

    double unit = species_weight_unit(grid);
    SpeciesMoments moments = {.centroid.energy = unit * energy,
                              .number = unit * weight,
                              .charge = unit * weight * species->charge * ELEMENTARY_CHARGE,
                              .mean_energy = mean(energy, weight)};
    FOR_EACH_AXIS(a, grid)
        moments.centroid.position[a] = centre[POSITION + a];
    for (int a = X; a < Z; a++) /* with its image, the beam is centred on a mirror */
        if (axis_mirror_at_zero(&grid->axis[a]) != SIDES)
            centre[POSITION + a] = centre[MOMENTUM + a] = 0;
    add_spreads(&moments, species, grid, centre, weight);
    return moments;
}
