#include "libcore/sources/beam.h"

#include "libcore/base/headroom.h"
#include "libcore/sources/random.h"

Status beam_add(Species **added, State *state, Species *species)
{
    species->recipe = (Recipe){.per_cell = {1, 1, 1}, .bare = true};
    TRY(state_add_species(state, species));
    *added = &state->species[state->species_count - 1];
    return STATUS_OK;
}

static bool is_inside(const Axis *axis, double metres)
{
    double node = axis_cells(axis, metres) - axis->origin - (double)axis->shift;
    return node >= axis_edge(axis, LOW) - 1e-9 && node <= axis_edge(axis, HIGH) + 1e-9;
}

Status beam_insert(Species *species, const Grid *grid, Particle particle)
{
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        double *position = &particle.value[POSITION + a], low = axis->origin + (double)axis->shift;
        REQUIRE(is_inside(axis, *position), "%s = %g m lies outside the box", axis_names[a], *position);
        *position = fmin(fmax(axis_cells(axis, *position), low), low + axis->cells);
    }
    particle.value[WEIGHT] /= species_weight_unit(grid);
    Tiling tiling = tiling_of(grid);
    tiling_wrap(&tiling, &particle.value[POSITION]);
    return grid_holds(grid, &particle.value[POSITION]) ? species_insert(species, &tiling, particle)
                                                       : STATUS_OK;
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
    return STATUS_OK;
}

Status beam_draw(Species *species, int *outside, const Grid *grid, const Bunch *bunch)
{
    TRY(headroom_require(grid_team(grid), species_bytes(bunch->count * grid_held_share(grid), grid),
                         "a state with %d more particles", bunch->count));
    philox4x64_key_t key = random_key(bunch->seed, species->name);
    for (int id = 0; id < bunch->count; id++) {
        Particle particle = {.id = id, .value[WEIGHT] = bunch->number / bunch->count};
        TRY(draw_particle(&particle, bunch, random_for(key, id)));
        bool inside = true;
        FOR_EACH_AXIS(a, grid) {
            int side = a == Z ? SIDES : axis_mirror_at_zero(&grid->axis[a]);
            if (side != SIDES) {
                double sign = (particle.value[POSITION + a] < 0) == (side == LOW) ? -1 : 1;
                particle.value[POSITION + a] *= sign;
                particle.value[MOMENTUM + a] *= sign;
                particle.value[WEIGHT] /= 2;
            }
            inside &= is_inside(&grid->axis[a], particle.value[POSITION + a]);
        }
        *outside += !inside;
        if (inside)
            TRY(beam_insert(species, grid, particle));
    }
    return STATUS_OK;
}
