#include "libcore/loading/plasma.h"

#include "libcore/banded/discretise.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"
#include "libcore/loading/neutrality.h"
#include "libcore/loading/polarisation.h"
#include "libcore/loading/thermal.h"
#include "libcore/parallel/halo_exchange.h"
#include "libcore/particles/charge_density.h"
#include "libcore/state/mixture.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* One call of the loader: a slab of cells along z. */
typedef struct {
    const PlasmaLoader *loader;
    Tiling tiling;
    int64_t from, to;
    double drifted; /* cells that the plasma has moved along z since it was first loaded */
    double critical;
    bool is_new;                      /* the mixture's other species were loaded without regard to this one */
    const Polarisation *polarisation; /* NULL unless the species is part of a mixture */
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
    REQUIRE(!species->element || (!recipe->bare && !species->test && !species->ballistic),
            "an ionisable species cannot be bare, test or ballistic");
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
    const Mixture mixture = mixture_of(state, species);
    *loader = (PlasmaLoader){state, species, .members = mixture.count, .waits = mixture.waits};
    while (mixture.member[loader->own] != species)
        loader->own++;
    int wanted = mixture.count * omp_get_max_threads();
    TRY(ALLOCATE(loader->samplers, wanted));
    for (int n = 0; n < wanted; n++)
        TRY(sampler_create(&loader->samplers[loader->sampler_count++], mixture.member[n % mixture.count],
                           &state->grid, state->operators.scheme.shape));
    return STATUS_OK;
}

void plasma_loader_free(PlasmaLoader *loader)
{
    for (int n = 0; n < loader->sampler_count; n++)
        sampler_free(&loader->samplers[n]);
    free(loader->samplers);
    *loader = (PlasmaLoader){0};
}

static Status add_particle(const Slab *slab, Particle particle)
{
    const State *state = slab->loader->state;
    Species *species = slab->loader->species;
    int t = tiling_locate(&slab->tiling, &particle.value[POSITION]);
    TilePlace place = tiling_place(&slab->tiling, t);
    Tile *tile = &species->tiles[t];
    TRY(tile_append(tile, slab->tiling.geometry, &place, &particle));
    if (!species->recipe.bare && !slab->polarisation)
        BACKEND_OF(&state->grid)
            ->particles->neutralise(&state->background, state->operators.scheme.shape, tile, &place,
                                    tile->count - 1, -species->charge);
    return STATUS_OK;
}

/* The fresh plasma of a run that is boosted in mid-plasma rises over the window's length behind the
 * laboratory's box. At a sharp edge, or under the pulse, its electrons would be trapped. */
static double onset_factor(const State *state, const Sampler *sampler)
{
    const Axis *z = &state->grid.axis[Z], *laboratory = &state->laboratory.z;
    if (z->boost.lead == 0)
        return 1;
    double behind =
        axis_position(laboratory, axis_edge(laboratory, LOW)) - (sampler->cell.low[Z] + 0.5) * z->spacing;
    return square(cos(M_PI / 2 * fmax(0, fmin(1, behind / (SPEED_OF_LIGHT * z->boost.lead / 2)))));
}

static double weight_of(const Site *site, const Sampler *sampler, const Slab *slab)
{
    return site_weight(site, sampler, slab->critical) * onset_factor(slab->loader->state, sampler);
}

static Status add_particles(const Slab *slab, Sampler *sampler, double *peak)
{
    const Species *species = sampler->species;
    double theta = species->recipe.temperature / (species->mass * ELECTRON_REST_ENERGY);
    for (Site *site = sampler->sites; site < sampler->sites + sampler->count; site++) {
        Particle particle = {.id = site->id, .value[CHARGE_STATE] = species->element ? species->charge : 0};
        for (int a = 0; a < AXES; a++)
            particle.value[POSITION + a] = site->position[a];
        particle.value[POSITION + Z] += slab->drifted;
        if (!grid_holds(slab->tiling.grid, &particle.value[POSITION]))
            continue;
        *peak = fmax(*peak, site->density);
        particle.value[WEIGHT] = weight_of(site, sampler, slab);
        thermal_momentum(&particle.value[MOMENTUM], theta, species->recipe.drift, &site->random);
        if (theta > 0 && grid_is_boosted(slab->tiling.grid))
            thermal_boost(&particle.value[MOMENTUM], boost_speed(slab->tiling.grid->axis[Z].boost),
                          &site->random);
        TRY(add_particle(slab, particle));
    }
    return STATUS_OK;
}

/* Adds a fraction of the charge of a cell's particles to the background, and gives a fraction its field. */
static void polarise(const Slab *slab, const Sampler *sampler, double fixed, double moved)
{
    const double *corner = sampler->cell.low;
    const double middle[AXES] = {corner[X] + 0.5, corner[Y] + 0.5, corner[Z] + 0.5 + slab->drifted};
    for (const Site *site = sampler->sites; site < sampler->sites + sampler->count; site++) {
        const double position[AXES] = {site->position[X], site->position[Y],
                                       site->position[Z] + slab->drifted};
        double charge = sampler->species->charge * weight_of(site, sampler, slab);
        if (grid_holds(slab->tiling.grid, position))
            polarisation_add(slab->polarisation, position, middle, fixed * charge, moved * charge);
    }
}

static void neutralise(const Slab *slab, Sampler *samplers)
{
    const PlasmaLoader *loader = slab->loader;
    double kept[MAX_SPECIES], before[MAX_SPECIES];
    neutralise_cell(kept, before, samplers, loader->members);
    polarise(slab, &samplers[loader->own], -kept[loader->own], 1 - kept[loader->own]);
    for (int n = 0; slab->is_new && n < loader->own; n++)
        if (kept[n] < before[n])
            polarise(slab, &samplers[n], before[n] - kept[n], before[n] - kept[n]);
}

static Status load_cell(const Slab *slab, const int64_t cell[AXES], double *peak)
{
    const PlasmaLoader *loader = slab->loader;
    Sampler *samplers = loader->samplers + (ptrdiff_t)loader->members * omp_get_thread_num();
    Sampler *own = &samplers[loader->own];
    TRY(sampler_fill(own, cell));
    if (slab->polarisation && own->count) {
        for (int n = 0; n < loader->members; n++)
            if (n != loader->own)
                TRY(sampler_fill(&samplers[n], cell));
        neutralise(slab, samplers);
    }
    return add_particles(slab, own, peak);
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

static Status load_mixed(Slab slab)
{
    State *state = slab.loader->state;
    double rear = state->grid.axis[Z].origin + slab.drifted;
    SCOPED(polarisation_free) Polarisation polarisation = {0};
    TRY(polarisation_create(&polarisation, state, rear + (double)slab.from, rear + (double)slab.to,
                            slab.is_new || !slab.loader->waits));
    slab.polarisation = &polarisation;
    TRY(tiling_each_row(&slab.tiling, load_row, &slab));
    /* A scheme that does not conserve charge is still to start from Gauss's law. */
    Scheme scheme = state->operators.scheme;
    if (!slab.is_new || scheme.continuity == CONTINUITY_EXACT)
        return polarisation_apply(&polarisation, &state->operators);
    SCOPED(operators_free) Operators conserving = {0};
    scheme.continuity = CONTINUITY_EXACT;
    TRY(discretise(&conserving, &state->grid, scheme));
    return polarisation_apply(&polarisation, &conserving);
}

static Status load_slab(const PlasmaLoader *loader, bool is_new)
{
    const State *state = loader->state;
    Species *species = loader->species;
    Slab slab = next_slab(loader);
    slab.is_new = is_new;
    if (slab.from >= slab.to || species->recipe.density == 0)
        return STATUS_OK;
    for (int n = 0; n < loader->sampler_count; n++)
        loader->samplers[n].density.time = state->time;
    bool mixed = loader->members > 1;
    TRY(mixed ? load_mixed(slab) : tiling_each_row(&slab.tiling, load_row, &slab));

    double found[] = {species->peak_density, species->recipe.unresolved};
    for (int n = loader->own; n < loader->sampler_count; n += loader->members)
        found[1] = fmax(found[1], loader->samplers[n].unresolved);
    if (grid_comm(&state->grid))
        grid_comm(&state->grid)->reduce(found, LENGTH(found), MAXIMUM);
    species->peak_density = found[0];
    species->recipe.unresolved = found[1] > 0;
    BACKEND_OF(&state->grid)
        ->particles->adopt(species, &state->grid, state->operators.scheme.shape,
                           species->recipe.bare || mixed ? NULL : &state->background);
    halo_fold(&state->background, &state->grid, ON_NODES);
    species->recipe.next_cell = slab.to;
    return STATUS_OK;
}

Status plasma_load(const PlasmaLoader *loader)
{
    return load_slab(loader, false);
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
    Density *profile = &loader->samplers[loader->own].density;
    profile->time = loader->state->time;
    for (int n = 1; n <= SAMPLES; n++) {
        double position[AXES] = {0, 0, ahead}, density = 0;
        FOR_EACH_AXIS(a, grid) {
            const Axis *axis = &grid->axis[a];
            int low = axis_edge(axis, LOW), high = axis_edge(axis, HIGH);
            position[a] += axis->origin + (double)axis->shift + low + (high - low) * fmod(n * step[a], 1);
        }
        Status fault = density_at(&density, profile, position); /* it is for the loading to report */
        status_free(&fault);
        filled += density > 0;
    }
    return full * filled / SAMPLES * grid_held_share(grid);
}

/* Electrons take the place of the species that was made for those of a gas, if that has none yet. */
static Status place_species(Species **placed, State *state, Species *species)
{
    for (Species *other = state->species; other && other < state->species + state->species_count; other++)
        if (strcmp(other->name, species->name) == 0 && !species_is_plasma(other) &&
            !species_is_bunch(other) && species->charge == other->charge && species->mass == other->mass &&
            !species->immobile && grid_sum(&state->grid, (double)species_count(other)) == 0) {
            const Recipe empty = other->recipe;
            other->recipe = species->recipe;
            species->recipe = empty;
            *placed = other;
            return STATUS_OK;
        }
    TRY(state_add_species(state, species));
    *placed = &state->species[state->species_count - 1];
    return STATUS_OK;
}

Status plasma_add(State *state, Species *species)
{
    TRY(plasma_check(species));
    species->recipe.start_time = state->time;
    Species *placed = NULL;
    TRY(place_species(&placed, state, species));
    SCOPED(plasma_loader_free) PlasmaLoader loader = {0};
    TRY(plasma_loader_create(&loader, state, placed));
    double expected = plasma_expected(&loader, 0);
    double fields =
        loader.members > 1 ? 1 + COMPONENTS + grid_dimensions(&state->grid) : 0; /* for the polarisation */
    TRY(memory_require(comm_local_size(grid_comm(&state->grid)),
                       species_bytes(expected, &state->grid) + fields * field_bytes(&state->grid),
                       "a state with %.3g more particles", expected));
    return load_slab(&loader, true);
}
