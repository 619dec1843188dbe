#include "libcore/loading/beam.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory_limit.h"
#include "libcore/grid/cylinder.h"
#include "libcore/loading/random.h"

#define ROUNDING 1e-9 /* cells */

double beam_total_weight(const ListedBunch *bunch)
{
    double total = 0;
    for (size_t n = 0; n < bunch->count; n++)
        total += bunch->column[WEIGHT] ? bunch->column[WEIGHT][n] : 1;
    return total;
}

/* Sums the differences from the first value, which keep the femtoseconds of a time of microseconds. */
static double mean_beyond_first(const ListedBunch *bunch, const double *values)
{
    double total = beam_total_weight(bunch), sum = 0;
    const double *weight = total > 0 ? bunch->column[WEIGHT] : NULL;
    for (size_t n = 0; n < bunch->count; n++)
        sum += (values[n] - values[0]) * (weight ? weight[n] : 1);
    return sum / (weight ? total : (double)bunch->count);
}

double beam_mean(const ListedBunch *bunch, const double *values)
{
    return bunch->count ? values[0] + mean_beyond_first(bunch, values) : 0;
}

void beam_drift_to_mean_time(ListedBunch *bunch, const double *time)
{
    double mean = mean_beyond_first(bunch, time);
    for (size_t n = 0; n < bunch->count; n++) {
        double u[AXES], gamma2 = 1;
        for (int a = 0; a < AXES; a++) {
            u[a] = bunch->column[MOMENTUM + a] ? bunch->column[MOMENTUM + a][n] : 0;
            gamma2 += u[a] * u[a];
        }
        double path = SPEED_OF_LIGHT * (mean - (time[n] - time[0])) / sqrt(gamma2);
        for (int a = 0; a < AXES; a++)
            if (bunch->column[POSITION + a])
                bunch->column[POSITION + a][n] += u[a] * path;
    }
}

Status beam_add(Species **added, State *state, Species *species)
{
    species->recipe = (Recipe){.per_cell = {1, 1, 1}, .bare = true};
    TRY(state_add_species(state, species));
    *added = &state->species[state->species_count - 1];
    return STATUS_OK;
}

/* The last node that a particle may be loaded on. A window moves after the particles have been removed, and
 * so leaves some deeper in its rear layer. */
static int last_node(const Axis *axis, int a, int side, bool into_layers)
{
    if (!into_layers || !axis->layer[side])
        return axis_edge(axis, side);
    return a == Z && side == LOW ? 0 : axis_exit(axis, side);
}

static bool is_inside(const Grid *grid, int a, double metres, bool into_layers)
{
    const Axis *axis = &grid->axis[a];
    double node = axis_cells(axis, metres) - axis->origin - (double)axis->shift;
    return node >= last_node(axis, a, LOW, into_layers) - ROUNDING &&
           node <= last_node(axis, a, HIGH, into_layers) + ROUNDING;
}

/* The position is in m along the grid's axes, and the weight in real particles. */
static Status insert(Species *species, const Grid *grid, Particle particle)
{
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        double *position = &particle.value[POSITION + a], low = axis->origin + (double)axis->shift;
        *position = fmin(fmax(axis_cells(axis, *position), low), low + axis->cells);
    }
    particle.value[WEIGHT] /= species_weight_unit(grid);
    Tiling tiling = tiling_of(grid);
    tiling_wrap(&tiling, &particle.value[POSITION]);
    return grid_holds(grid, &particle.value[POSITION]) ? species_insert(species, &tiling, particle)
                                                       : STATUS_OK;
}

/* Takes a particle to the side of a mirror at zero that the box is on. */
static void fold(Particle *particle, const Grid *grid, int axis)
{
    int side = axis_mirror_at_zero(&grid->axis[axis]);
    double sign = (particle->value[POSITION + axis] < 0) == (side == LOW) ? -1 : 1;
    particle->value[POSITION + axis] *= sign;
    particle->value[MOMENTUM + axis] *= sign;
    particle->value[WEIGHT] /= 2;
}

/* How many of the first `count` particles have, when shifted, a position of this sign. */
static size_t count_on_side(const ListedBunch *bunch, size_t count, const Axis *axis, int a, double shift,
                            int sign)
{
    size_t found = 0;
    for (size_t n = 0; n < count; n++)
        found += sign * (bunch->column[POSITION + a][n] + shift) > ROUNDING * axis->spacing;
    return found;
}

void beam_meet_mirrors(Placement *placement, const ListedBunch *bunch, Mirrors unfolded, const Grid *grid)
{
    /* Back between the same mirrors, the particles that were simulated are all that is needed. */
    Mirrors mirrors = grid_mirrors(grid);
    size_t copies = (size_t)image_count(unfolded), simulated = bunch->count / copies;
    bool same = !(unfolded & ~mirrors) && bunch->count % copies == 0;
    for (int a = X; a < Z && same; a++) {
        const Axis *axis = &grid->axis[a];
        int beyond = axis_mirror_at_zero(axis) == LOW ? -1 : 1;
        same = !is_mirrored(unfolded, a) ||
               (placement->shift[a] == 0 && !count_on_side(bunch, simulated, axis, a, 0, beyond));
    }
    size_t kept = same ? simulated : bunch->count;
    placement->images = bunch->count - kept;
    for (int a = X; a < Z; a++)
        if (is_mirrored(mirrors, a) &&
            count_on_side(bunch, kept, &grid->axis[a], a, placement->shift[a], 1) &&
            count_on_side(bunch, kept, &grid->axis[a], a, placement->shift[a], -1))
            placement->fold |= 1U << a;
}

static Status refuse_outside(const ListedBunch *bunch, const Grid *grid, int a, double position, double shift)
{
    const Axis *axis = &grid->axis[a];
    REQUIRE(!axis->radial,
            "r = %g m lies outside the box, whose radius is %g m; enlarge the box, or move the bunch with "
            "--shift",
            position, axis_position(axis, axis_edge(axis, HIGH)));
    double low = INFINITY, high = -INFINITY;
    for (size_t n = 0; n < bunch->count; n++) {
        low = fmin(low, bunch->column[POSITION + a][n] + shift);
        high = fmax(high, bunch->column[POSITION + a][n] + shift);
    }
    return failure(
        "%s = %g m lies outside the box, which spans %g to %g m, and the bunch %g to %g m; enlarge "
        "the box, or move the bunch with %s",
        axis_names[a], position, axis_position(axis, axis_edge(axis, LOW)),
        axis_position(axis, axis_edge(axis, HIGH)), low, high, a == Z ? "--center" : "--shift");
}

Status beam_insert_listed(Species *species, size_t *failed, const Grid *grid, const ListedBunch *bunch,
                          const Placement *placement)
{
    for (size_t n = 0; n < bunch->count - placement->images; n++) {
        *failed = n;
        Particle particle = {.id = bunch->id[n]};
        for (int c = 0; c < COLUMNS; c++)
            particle.value[c] = bunch->column[c] ? bunch->column[c][n] : c == WEIGHT;
        particle.value[WEIGHT] *= placement->weight_scale;
        FOR_EACH_AXIS(a, grid)
            particle.value[POSITION + a] += placement->shift[a];
        position_along_axes(&particle.value[POSITION], grid);
        FOR_EACH_AXIS(a, grid) {
            if (is_mirrored(placement->fold, a))
                fold(&particle, grid, a);
            if (!is_inside(grid, a, particle.value[POSITION + a], placement->into_layers))
                return refuse_outside(bunch, grid, a, particle.value[POSITION + a], placement->shift[a]);
        }
        TRY(insert(species, grid, particle));
    }
    return STATUS_OK;
}

static double normal(Random *random)
{
    double radius = sqrt(-2 * log(random_uniform(random)));
    return radius * cos(2 * M_PI * random_uniform(random));
}

static Status draw_particle(Particle *particle, const Bunch *bunch, Random random)
{
    double *position = &particle->value[POSITION], *u = &particle->value[MOMENTUM];
    for (int a = X; a < Z; a++) {
        position[a] = bunch->sigma_r * normal(&random);
        u[a] = normal(&random) * (bunch->emittance > 0 ? bunch->emittance / bunch->sigma_r : 0);
    }
    position[Z] = bunch->center + bunch->sigma_z * normal(&random);
    double energy = (bunch->gamma - 1) * (1 + bunch->energy_spread * normal(&random));
    double along2 = energy * (energy + 2) - square(u[X]) - square(u[Y]);
    REQUIRE(energy >= 0 && along2 >= 0,
            "the energy is too low for this spread and emittance: some particles would not move forwards");
    u[Z] = sqrt(along2);
    for (int a = X; a < Z && bunch->is_focused && u[Z] > 0; a++)
        position[a] += u[a] / u[Z] * (position[Z] - bunch->focus);
    return STATUS_OK;
}

Status beam_draw(Species *species, int *outside, const Grid *grid, const Bunch *bunch)
{
    TRY(memory_require(comm_local_size(grid_comm(grid)),
                       species_bytes(bunch->count * grid_held_share(grid), grid),
                       "a state with %d more particles", bunch->count));
    philox4x64_key_t key = random_key(bunch->seed, species->name);
    for (int id = 0; id < bunch->count; id++) {
        Particle particle = {.id = id, .value[WEIGHT] = bunch->number / bunch->count};
        TRY(draw_particle(&particle, bunch, random_for(key, id)));
        position_along_axes(&particle.value[POSITION], grid);
        bool inside = true;
        FOR_EACH_AXIS(a, grid) {
            if (a != Z && axis_mirror_at_zero(&grid->axis[a]) != SIDES)
                fold(&particle, grid, a);
            inside &= is_inside(grid, a, particle.value[POSITION + a], false);
        }
        *outside += !inside;
        if (inside)
            TRY(insert(species, grid, particle));
    }
    return STATUS_OK;
}
