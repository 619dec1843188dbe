#include "libcore/analysis/moments.h"

#include "libcore/base/constants.h"
#include "libcore/grid/cylinder.h"

static double mean(double sum, double weight)
{
    return weight > 0 ? sum / weight : NAN;
}

/* That of a cell with a field of 1 in the solver's units. */
static double energy_unit(const Grid *grid)
{
    return VACUUM_PERMITTIVITY / 2 * square(unit_field(grid->wavelength)) * grid_cell_volume(grid);
}

/* Adds the squares of a plane of rows, and their moments: across z in m, and along it in cells. */
static void add_sheet(double sum[AXES + 1], const Field *component, const Grid *grid, int x)
{
    const Axis *along = &grid->axis[Z];
    bool half = is_half(component->stagger, Z);
    int low = axis_held_layer(along, LOW), high = component->size[Z] - 1 - axis_held_layer(along, HIGH);
    const double excess[SIDES] = {1 - axis_share(along, along->start + low, half),
                                  1 - axis_share(along, along->start + high, half)};
    for (int y = 0; y < component->size[Y]; y++) {
        double share = axis_share(&grid->axis[X], grid->axis[X].start + x, is_half(component->stagger, X)) *
                       axis_share(&grid->axis[Y], y, is_half(component->stagger, Y));
        if (share == 0)
            continue;
        const Real *row = field_row(component, x, y);
        double energy = -excess[LOW] * square(row[low]) - excess[HIGH] * square(row[high]);
        double moment = -excess[LOW] * low * square(row[low]) - excess[HIGH] * high * square(row[high]);
#pragma omp simd reduction(+ : energy, moment)
        for (int z = low; z <= high; z++) {
            energy += square(row[z]);
            moment += z * square(row[z]);
        }
        sum[X] += share * energy * field_position(component, grid, X, x);
        sum[Y] += share * energy * field_position(component, grid, Y, y);
        sum[Z] += share * (moment + (along->start + 0.5 * half) * energy);
        sum[AXES] += share * energy;
    }
}

/* In a cylinder, the moments across z come from the products of neighbouring modes. */
static void add_ring_moments(double sum[Z], const Field *component, const Grid *grid, int ring)
{
    const Axis *along = &grid->axis[Z];
    double lever = axis_share(&grid->axis[X], ring, is_half(component->stagger, X)) *
                   field_position(component, grid, X, ring);
    for (int z = 0; z < component->size[Z]; z++) {
        double share = lever * axis_share(along, along->start + z, is_half(component->stagger, Z));
        double complex below = 2 * field_row(component, ring, 0)[z];
        for (int h = 1; h < component->size[Y]; h += 2) {
            double complex mode = field_row(component, ring, h)[z] + I * field_row(component, ring, h + 1)[z];
            sum[X] += share * creal(mode * conj(below)) / 2;
            sum[Y] += share * cimag(mode * conj(below)) / 2;
            below = mode;
        }
    }
}

Centroid field_centroid(const Field field[COMPONENTS], const Grid *grid)
{
    double moment[AXES + 1] = {0};
    int sheets = axis_held(&grid->axis[X], false);
#pragma omp parallel for ordered schedule(static, 1) if (grid->axis[Y].cells)
    for (int x = 0; x < sheets; x++) {
        double sum[AXES + 1] = {0};
        for (int c = 0; c < COMPONENTS; c++)
            if (x < field[c].size[X])
                add_sheet(sum, &field[c], grid, x);
        if (grid_is_cylindrical(grid))
            sum[X] = sum[Y] = 0;
        for (int c = 0; c < COMPONENTS && grid_is_cylindrical(grid); c++)
            if (x < field[c].size[X])
                add_ring_moments(sum, &field[c], grid, x);
#pragma omp ordered
        for (int n = 0; n <= AXES; n++)
            moment[n] += sum[n];
    }
    grid_sum_each(grid, moment, AXES + 1);
    double total = moment[AXES];
    Centroid centroid = {.energy = energy_unit(grid) * total};
    FOR_EACH_AXIS(a, grid)
        centroid.position[a] = mean(moment[a], total);
    centroid.position[Z] = axis_position(&grid->axis[Z], centroid.position[Z]);
    return centroid;
}

double mode_energy(const Field field[COMPONENTS], const Grid *grid, int mode)
{
    double sum = 0;
    for (int c = 0; c < COMPONENTS; c++)
        FOR_EACH_POINT(at, field[c].size)
            if (harmonic_mode(at[Y]) == mode)
                sum += field_share(&field[c], grid, at) * square(*field_at(&field[c], at));
    return energy_unit(grid) * grid_sum(grid, sum);
}

Centroid state_centroid(const State *state)
{
    state = state->cylinder ? state->cylinder : state;
    return state->view == VIEW_SLICED ? state->slice.centroid : field_centroid(state->field, &state->grid);
}

Centroid centroid_with_images(Centroid centroid, Mirrors mirrors)
{
    centroid.energy *= image_count(mirrors);
    for (int a = 0; a < AXES; a++)
        if (is_mirrored(mirrors, a) && !isnan(centroid.position[a]))
            centroid.position[a] = 0;
    return centroid;
}

double kinetic_energy(const Particle *particle, const Species *species)
{
    const double *u = &particle->value[MOMENTUM];
    double u2 = square(u[X]) + square(u[Y]) + square(u[Z]);
    return species->mass * ELECTRON_REST_ENERGY * u2 / (1 + sqrt(1 + u2));
}

/* With its position in m. */
static Particle located(const ParticleIterator *each)
{
    Particle particle = each->particle;
    position_in_metres(&particle.value[POSITION], each->tiling.grid, &each->particle.value[POSITION]);
    return particle;
}

/* In rad, from z towards an axis. */
static double angle_of(const Particle *particle, int a)
{
    return atan2(particle->value[MOMENTUM + a], fabs(particle->value[MOMENTUM + Z]));
}

/* The means over the particles that count. */
typedef struct {
    double least_energy, weight;
    double centre[COLUMNS], angle[2];
} Means;

/* A second pass, about the means, because a beam's spread can be far smaller than they are. */
static void add_spreads(SpeciesMoments *moments, const Species *species, const Grid *grid, const Means *means)
{
    const double *centre = means->centre, weight = means->weight;
    double energy2 = 0, xx[2] = {0}, uu[2] = {0}, xu[2] = {0}, angle2[2] = {0};
    FOR_EACH_PARTICLE(each, species, grid) {
        if (kinetic_energy(&each.particle, species) < means->least_energy)
            continue;
        const Particle particle = located(&each);
        const double *value = particle.value;
        double share = value[WEIGHT] / weight;
        energy2 += share * square(kinetic_energy(&each.particle, species) - moments->mean_energy);
        for (int a = X; a < Z; a++) {
            double x = value[POSITION + a] - centre[POSITION + a],
                   u = value[MOMENTUM + a] - centre[MOMENTUM + a];
            xx[a] += share * x * x;
            uu[a] += share * u * u;
            xu[a] += share * x * u;
            angle2[a] += share * square(angle_of(&particle, a) - means->angle[a]);
        }
    }
    moments->energy_spread = weight > 0 ? sqrt(energy2) : NAN;
    for (int a = X; a < Z; a++) {
        moments->divergence[a] = weight > 0 ? sqrt(angle2[a]) : NAN;
        if (grid->axis[a].cells)
            moments->emittance[a] = weight > 0 ? sqrt(fmax(0, xx[a] * uu[a] - square(xu[a]))) : NAN;
    }
}

SpeciesMoments species_moments(const Species *species, const Grid *grid, double least_energy)
{
    Means means = {.least_energy = least_energy};
    double weight = 0, energy = 0, charge = 0, *centre = means.centre;
    int64_t count = 0;
    FOR_EACH_PARTICLE(each, species, grid) {
        if (kinetic_energy(&each.particle, species) < least_energy)
            continue;
        count++;
        const Particle particle = located(&each);
        const double *value = particle.value;
        weight += value[WEIGHT];
        charge += value[WEIGHT] * value[CHARGE_STATE];
        energy += value[WEIGHT] * kinetic_energy(&each.particle, species);
        for (int c = 0; c < WEIGHT; c++)
            centre[c] += value[WEIGHT] * value[c];
        for (int a = X; a < Z; a++)
            means.angle[a] += value[WEIGHT] * angle_of(&particle, a);
    }
    means.weight = weight;
    for (int c = 0; c < WEIGHT; c++)
        centre[c] = mean(centre[c], weight);

    double unit = species_weight_unit(grid);
    SpeciesMoments moments = {.centroid.energy = unit * energy,
                              .count = count,
                              .number = unit * weight,
                              .charge = (species->element ? unit * charge : unit * weight * species->charge) *
                                        ELEMENTARY_CHARGE,
                              .mean_energy = mean(energy, weight)};
    FOR_EACH_AXIS(a, grid)
        moments.centroid.position[a] = centre[POSITION + a];
    for (int a = X; a < Z; a++) {
        means.angle[a] = mean(means.angle[a], weight);
        if (axis_mirror_at_zero(&grid->axis[a]) != SIDES) /* with its image, the beam is centred on it */
            centre[POSITION + a] = centre[MOMENTUM + a] = means.angle[a] = 0;
    }
    add_spreads(&moments, species, grid, &means);
    return moments;
}
