#include "libcore/sources/plasma.h"

#include "libcore/base/constants.h"
#include "libcore/base/headroom.h"
#include "libcore/base/memory.h"
#include "libcore/grid/halo.h"
#include "libcore/particles/charge.h"
#include "libcore/particles/swarm.h"
#include "libcore/sources/thermal.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* One call of the loader: a slab of cells along z. */
typedef struct {
    const PlasmaLoader *loader;
    Tiling tiling;
    philox4x64_key_t key;
    int64_t from, to;
    double drifted; /* cells that the plasma has moved along z since it was first loaded */
    double critical;
} Slab;

static Status check_ramp(const Recipe *recipe)
{
    for (int i = 0; i < recipe->ramp_points; i++) {
        REQUIRE(isfinite(recipe->ramp_z[i]) && (i == 0 || recipe->ramp_z[i] >= recipe->ramp_z[i - 1]),
                "the ramp's positions must rise, and that of point %d does not", i + 1);
        REQUIRE(isfinite(recipe->ramp_factor[i]) && recipe->ramp_factor[i] >= 0,
                "the ramp's factor at point %d must be 0 or more", i + 1);
    }
    return STATUS_OK;
}

Status plasma_check(const Species *species)
{
    const Recipe *recipe = &species->recipe;
    REQUIRE(isfinite(species->charge) && isfinite(species->mass) && species->mass > 0,
            "the mass must be positive, and the charge finite");
    REQUIRE(isfinite(recipe->density) && recipe->density >= 0, "the density must be 0 or more");
    REQUIRE(isfinite(recipe->temperature) && recipe->temperature >= 0, "the temperature must be 0 or more");
    double count = 1, drift = 0;
    for (int a = 0; a < AXES; a++) {
        count *= fmax(0, recipe->per_cell[a]);
        drift += fabs(recipe->drift[a]);
    }
    REQUIRE(count >= 1 && count <= MAX_PER_CELL, "a cell takes 1 to %d particles", MAX_PER_CELL);
    REQUIRE(isfinite(drift), "the drift must be finite");
    REQUIRE(!species->immobile || (drift == 0 && recipe->temperature == 0),
            "an immobile species can have no temperature or drift");
    return check_ramp(recipe);
}

Status plasma_loader_create(PlasmaLoader *loader, State *state, Species *species)
{
    *loader = (PlasmaLoader){.state = state, .species = species};
    if (!species->recipe.profile)
        return STATUS_OK;
    TRY(ALLOCATE(loader->profiles, omp_get_max_threads()));
    while (loader->profile_count < omp_get_max_threads())
        TRY(formula_create(&loader->profiles[loader->profile_count++], species->recipe.profile,
                           state->grid.wavelength, NULL));
    return STATUS_OK;
}

void plasma_loader_free(PlasmaLoader *loader)
{
    for (int i = 0; i < loader->profile_count; i++)
        formula_free(&loader->profiles[i]);
    free(loader->profiles);
    *loader = (PlasmaLoader){0};
}

static double ramp_at(const Recipe *recipe, double z)
{
    double none = 0;
    const DensityMap ramp = {
        {1, 1, recipe->ramp_points}, {&none, &none, recipe->ramp_z}, .factor = recipe->ramp_factor};
    return recipe->ramp_points ? map_value(&ramp, (double[]){0, 0, z}) : 1;
}

/* In m⁻³, at a position in cells. */
static Status density_at(double *density, const PlasmaLoader *loader, const double position[AXES])
{
    const Recipe *recipe = &loader->species->recipe;
    double metres[AXES];
    for (int a = 0; a < AXES; a++)
        metres[a] = axis_metres(&loader->state->grid.axis[a], position[a]);
    *density = recipe->density * ramp_at(recipe, metres[Z]) *
               (recipe->map.factor ? map_value(&recipe->map, metres) : 1);
    if (!recipe->profile || *density == 0)
        return STATUS_OK;
    Formula *profile = &loader->profiles[omp_get_thread_num()];
    double *at = profile->value, factor;
    memcpy(at + FORMULA_X, metres, sizeof metres);
    at[FORMULA_T] = loader->state->time;
    TRY(status_within("profile", formula_evaluate(&factor, profile)));
    REQUIRE(factor >= 0,
            "the profile is negative (%g) at x = %g m, y = %g m, z = %g m; clip it with max(0, ...)", factor,
            at[FORMULA_X], at[FORMULA_Y], at[FORMULA_Z]);
    *density *= factor;
    return STATUS_OK;
}

static Status add_particle(const Slab *slab, Particle particle)
{
    const State *state = slab->loader->state;
    Species *species = slab->loader->species;
    int t = tiling_locate(&slab->tiling, &particle.value[POSITION]);
    TilePlace place = tiling_place(&slab->tiling, t);
    Tile *tile = &species->tiles[t];
    TRY(tile_append(tile, slab->tiling.dimensions, &place, &particle));
    if (!species->recipe.bare && !state->grid.device)
        deposit_particle(&state->background, state->operators.scheme.shape, tile, &place, tile->count - 1,
                         -species->charge);
    return STATUS_OK;
}

static Status load_cell(const Slab *slab, const int64_t cell[AXES], double *peak)
{
    const Grid *grid = slab->tiling.grid;
    const Species *species = slab->loader->species;
    const Recipe *recipe = &species->recipe;
    int count = recipe->per_cell[X] * recipe->per_cell[Y] * recipe->per_cell[Z];
    double theta = recipe->temperature / (species->mass * ELECTRON_REST_ENERGY);
    int64_t id = cell[Z];
    for (int a = X; a < Z; a++)
        id = id * max_int(1, grid->axis[a].cells) + cell[a];
    id *= count;

    FOR_EACH_POINT(site, recipe->per_cell) {
        Particle particle = {.id = id++};
        Random random = random_for(slab->key, particle.id);
        FOR_EACH_AXIS(a, grid) {
            /* Never so near an edge that rounding moves it into the next cell, which another thread may own.
             */
            double fraction = recipe->random ? fmin(fmax(random_uniform(&random), 1e-7), 1 - 1e-7)
                                             : (site[a] + 0.5) / recipe->per_cell[a];
            particle.value[POSITION + a] = grid->axis[a].origin + ((double)cell[a] + fraction);
        }
        double density;
        TRY(density_at(&density, slab->loader, &particle.value[POSITION]));
        if (density == 0)
            continue;
        particle.value[POSITION + Z] += slab->drifted;
        if (!grid_holds(grid, &particle.value[POSITION]))
            continue;
        *peak = fmax(*peak, density);
        particle.value[WEIGHT] = density / (slab->critical * count);
        for (int a = X; a < Z; a++)
            particle.value[WEIGHT] *=
                axis_slope(&grid->axis[a], particle.value[POSITION + a] - grid->axis[a].origin);
        thermal_momentum(&particle.value[MOMENTUM], theta, recipe->drift, &random);
        TRY(add_particle(slab, particle));
    }
    return STATUS_OK;
}

/* Loads the slab's cells in the row of tiles along z that starts at `tile`. */
static Status load_row(const void *context, const Tiling *tiling, int tile)
{
    const Slab *slab = context;
    const Grid *grid = tiling->grid;
    TilePlace place = tiling_place(tiling, tile);
    int from[2], to[2];
    for (int a = X; a < Z; a++) {
        const Axis *axis = &grid->axis[a];
        from[a] = max_int(axis->start + max_int(0, place.corner[a]), axis_edge(axis, LOW));
        to[a] = min_int(axis->start + min_int(place.corner[a] + tiling->cells[a], axis_held(axis, true)),
                        max_int(1, axis_edge(axis, HIGH)));
    }
    /* Along z, the cells whose particles may have drifted into this rank's part. */
    const Axis *z = &grid->axis[Z];
    int64_t rear = (int64_t)floor((double)(z->shift + z->start) - slab->drifted) - 1;
    int64_t first = rear > slab->from ? rear : slab->from, end = rear + axis_held(z, true) + 3;
    int64_t cell[AXES];
    double peak = 0;
    for (cell[X] = from[X]; cell[X] < to[X]; cell[X]++)
        for (cell[Y] = from[Y]; cell[Y] < to[Y]; cell[Y]++)
            for (cell[Z] = first; cell[Z] < slab->to && cell[Z] < end; cell[Z]++)
                TRY(load_cell(slab, cell, &peak));
    double *highest = &slab->loader->species->peak_density;
#pragma omp critical(peak_density)
    *highest = fmax(*highest, peak);
    return STATUS_OK;
}

static Slab next_slab(const PlasmaLoader *loader)
{
    const State *state = loader->state;
    const Recipe *recipe = &loader->species->recipe;
    const Axis *z = &state->grid.axis[Z];
    Slab slab = {.loader = loader,
                 .tiling = tiling_of(&state->grid),
                 .key = random_key(recipe->seed, loader->species->name),
                 .critical = critical_density(state->grid.wavelength)};
    /* The plasma ahead of a window has been drifting all along, like that inside it. */
    const double *u = recipe->drift;
    double speed = SPEED_OF_LIGHT * u[Z] / sqrt(1 + square(u[X]) + square(u[Y]) + square(u[Z]));
    slab.drifted = speed * (state->time - recipe->start_time) / z->spacing;
    slab.from =
        (int64_t)fmax((double)recipe->next_cell, ceil((double)(z->shift + axis_edge(z, LOW)) - slab.drifted));
    slab.to = (int64_t)floor((double)(z->shift + axis_edge(z, HIGH)) - slab.drifted);
    return slab;
}

Status plasma_load(const PlasmaLoader *loader)
{
    Species *species = loader->species;
    const Slab slab = next_slab(loader);
    if (slab.from >= slab.to || species->recipe.density == 0)
        return STATUS_OK;
    TRY(tiling_each_row(&slab.tiling, load_row, &slab));
    species->peak_density = grid_maximum(slab.tiling.grid, species->peak_density);
    const State *state = loader->state;
    if (state->grid.device)
        swarm_take(species, &state->grid, state->operators.scheme.shape,
                   species->recipe.bare ? NULL : &state->background);
    halo_fold(&state->background, &state->grid, ON_NODES);
    species->recipe.next_cell = slab.to;
    return STATUS_OK;
}

double plasma_expected(const PlasmaLoader *loader, double ahead)
{
    enum { SAMPLES = 4096 };
    /* Multiples of these fill a cube evenly (the inverse powers of the root of g⁴ = g + 1). */
    static const double step[AXES] = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    const Grid *grid = &loader->state->grid;
    const int *per_cell = loader->species->recipe.per_cell;
    double filled = 0, full = (double)per_cell[X] * per_cell[Y] * per_cell[Z];
    FOR_EACH_AXIS(a, grid)
        full *= axis_edge(&grid->axis[a], HIGH) - axis_edge(&grid->axis[a], LOW);
    for (int n = 1; n <= SAMPLES; n++) {
        double position[AXES] = {0, 0, ahead}, density = 0;
        FOR_EACH_AXIS(a, grid) {
            const Axis *axis = &grid->axis[a];
            int low = axis_edge(axis, LOW), high = axis_edge(axis, HIGH);
            position[a] += axis->origin + (double)axis->shift + low + (high - low) * fmod(n * step[a], 1);
        }
        Status fault = density_at(&density, loader, position); /* it is for the loading to report */
        status_free(&fault);
        filled += density > 0;
    }
    return full * filled / SAMPLES * grid_held_share(grid);
}

Status plasma_add(State *state, Species *species)
{
    TRY(plasma_check(species));
    species->recipe.start_time = state->time;
    TRY(state_add_species(state, species));
    SCOPED(plasma_loader_free) PlasmaLoader loader = {0};
    TRY(plasma_loader_create(&loader, state, &state->species[state->species_count - 1]));
    double expected = plasma_expected(&loader, 0);
    TRY(headroom_require(grid_team(&state->grid), species_bytes(expected, &state->grid),
                         "a state with %.3g more particles", expected));
    return plasma_load(&loader);
}
