#include "libcore/ionisation/ionisation.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/particles/advance.h"

#include <stdlib.h>
#include <string.h>

Status ionisation_electrons_of(char **name, const char *electrons, int charge)
{
    long from = 0;
    for (const char *entry = electrons;; entry++) {
        const char *start = entry;
        long level = 1;
        if (from > 0) {
            char *end = NULL;
            level = strtol(entry, &end, 10);
            REQUIRE(*end == ':' && level > from && level <= HEAVIEST_ELEMENT,
                    "'%s' should be like electrons,6:inner, with rising charges", electrons);
            start = end + 1;
        }
        entry = start + strcspn(start, ",");
        REQUIRE(entry > start, "'%s' lacks the name of a species", electrons);
        if (level <= charge)
            TRY(text_print(name, "%.*s", (int)(entry - start), start));
        from = level;
        if (!*entry)
            return STATUS_OK;
    }
}

Status species_make_ionisable(Species *species, int element, const char *electrons)
{
    REQUIRE(species->charge >= 0 && species->charge <= element && species->charge == floor(species->charge),
            "the charge state of %s must be a whole number from 0 to %d", element_of(element)->symbol,
            element);
    species->element = element;
    TRY(text_print(&species->electrons, "%s", electrons));
    return species_add_column(species, charge_state_name);
}

static int index_of(const State *state, const char *name)
{
    int s = state->species_count - 1;
    while (s >= 0 && strcmp(state->species[s].name, name) != 0)
        s--;
    return s;
}

static Status check_takes_electrons(const Species *species)
{
    REQUIRE(species->charge == -1 && species->mass == 1 && !species->immobile && !species->test &&
                !species->ballistic,
            "'%s' cannot take freed electrons: it must be electrons that move, and make and feel the fields",
            species->name);
    return STATUS_OK;
}

Status ionisation_add_electrons(State *state, const char *electrons)
{
    for (int charge = 1; charge <= HEAVIEST_ELEMENT; charge++) {
        SCOPED(species_free) Species species = {.charge = -1, .mass = 1, .recipe.per_cell = {1, 1, 1}};
        TRY(ionisation_electrons_of(&species.name, electrons, charge));
        int s = index_of(state, species.name);
        TRY(s < 0 ? state_add_species(state, &species) : check_takes_electrons(&state->species[s]));
    }
    return STATUS_OK;
}

/* The leapfrog makes the momentum that an electron keeps too low by about (1/12 + a²/17)·(ω·dt)², if it is
 * born in the field a. At 16 steps a period that passes 2% where a is 1, and a level's threshold is a third
 * of its a. */
double ionisation_longest_step(const State *state)
{
    const double relativistic_threshold = 0.3, steps_per_period = 24;
    FOR_EACH_SPECIES(species, state)
        if (state->laser_wavelength > 0 && species->element && species->charge < species->element &&
            level_of(species->element, species->element - 1, state->laser_wavelength).threshold >
                relativistic_threshold)
            return state->laser_wavelength / (SPEED_OF_LIGHT * steps_per_period);
    return INFINITY;
}

static Status prepare_ions(Ionisable *ions, const State *state, int s, int rank)
{
    const Species *species = &state->species[s];
    *ions = (Ionisable){s, species->element, rank, .key = random_key(species->recipe.seed, species->name)};
    for (int charge = 0; charge < species->element; charge++) {
        OWNED char *name = NULL;
        const Species *electrons = NULL;
        TRY(ionisation_electrons_of(&name, species->electrons, charge + 1));
        TRY(state_find_species(&electrons, state, name));
        TRY(check_takes_electrons(electrons));
        ions->electrons[charge] = (int)(electrons - state->species);
        ions->level[charge] = level_of(species->element, charge, state->grid.wavelength);
    }
    return STATUS_OK;
}

Status ionisation_create(Ionisation *ionisation, const State *state)
{
    *ionisation = (Ionisation){0};
    for (int s = 0; s < state->species_count; s++) {
        if (!state->species[s].element)
            continue;
        REQUIRE(ionisation->count < MAX_IONISABLE, "at most %d species can be ionised", MAX_IONISABLE);
        TRY(RESIZE(ionisation->ions, ionisation->count + 1));
        int rank = ionisation->count++;
        TRY(status_within(state->species[s].name, prepare_ions(&ionisation->ions[rank], state, s, rank)));
    }
    return STATUS_OK;
}

void ionisation_free(Ionisation *ionisation)
{
    free(ionisation->ions);
    *ionisation = (Ionisation){0};
}

/* Whether any field in the tile could ionise any of these ions. Most tiles are passed over here. */
static bool is_within_reach(const Ionisable *ions, ProcessTile *here)
{
    const Species *species = &here->mover->species[ions->species];
    const Tile *tile = &species->tiles[here->tile];
    Real lowest = (Real)species->element, fastest2 = 0;
    for (int p = 0; p < tile->count; p++)
        lowest = tile->column[CHARGE_STATE][p] < lowest ? tile->column[CHARGE_STATE][p] : lowest;
    if (lowest >= (Real)species->element)
        return false;
    for (int p = 0; !species->immobile && p < tile->count; p++) {
        Triple u = triple_at(tile->column + MOMENTUM, p);
        fastest2 = dot(u, u) > fastest2 ? dot(u, u) : fastest2;
    }
    double electric = 0, magnetic = 0, threshold = INFINITY;
    process_field_bounds(&electric, &magnetic, here);
    for (int charge = (int)lowest; charge < species->element; charge++)
        threshold = fmin(threshold, ions->level[charge].threshold);
    return sqrt(1 + (double)fastest2) * electric + sqrt((double)fastest2) * magnetic > 0.999 * threshold;
}

static Status free_electron(ProcessTile *here, const Ionisable *ions, int p, const Exposure *exposure)
{
    const Tile *tile = process_particles(here, ions->species);
    int charge = (int)tile->column[CHARGE_STATE][p]++;
    Particle electron = tile_particle(tile, &here->place, p);
    memset(&electron.value[COLUMNS], 0, sizeof(double) * MAX_OPTIONAL_COLUMNS);
    electron.id = freed_id(ions, electron.id, charge);
    return process_emit(here, ions->electrons[charge], &electron,
                        tunnel_exit(&ions->level[charge], exposure));
}

static Status ionise(ProcessTile *here, const Ionisable *ions)
{
    const Grid *grid = here->mover->grid;
    const Species *species = &here->mover->species[ions->species];
    const Tile *tile = &species->tiles[here->tile];
    const PushBoost boost = move_boost(here->move, species, grid, here->place.origin[Z]);
    double dt = here->move->dt * angular_frequency(grid->wavelength);
    Real *field[COMPONENTS];
    TRY(process_gather(field, here, ions->species));
    for (int p = 0; p < tile->count; p++) {
        int charge = (int)tile->column[CHARGE_STATE][p];
        if (charge >= species->element)
            continue;
        const Exposure exposure =
            exposure_of(triple_at(tile->column + MOMENTUM, p), tile->column[POSITION + Z][p],
                        triple_at(field + EX, p), triple_at(field + BX, p), boost, dt);
        for (int last = charge_after(ions, charge, &exposure, tile->id[p], here->move->number); charge < last;
             charge++)
            TRY(free_electron(here, ions, p, &exposure));
    }
    return STATUS_OK;
}

Status ionisation_act(const void *settings, ProcessTile *here)
{
    const Ionisation *ionisation = settings;
    for (int n = 0; n < ionisation->count; n++)
        if (is_within_reach(&ionisation->ions[n], here))
            TRY(ionise(here, &ionisation->ions[n]));
    return STATUS_OK;
}
