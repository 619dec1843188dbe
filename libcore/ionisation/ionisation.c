#include "libcore/ionisation/ionisation.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/particles/advance.h"

#include <stdlib.h>
#include <string.h>

/* The ids of freed electrons start here, above those of any plasma. */
static const uint64_t first_freed_id = 50000000000000;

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

static Status prepare_ions(Ionisable *ions, const State *state, int s)
{
    const Species *species = &state->species[s];
    *ions = (Ionisable){s, .key = random_key(species->recipe.seed, species->name)};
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
        TRY(status_within(state->species[s].name,
                          prepare_ions(&ionisation->ions[ionisation->count++], state, s)));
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

/* What an ion goes through in one step, in the solver's units. */
typedef struct {
    Triple force;    /* E + v×B */
    double field;    /* the magnitude of E in its rest frame */
    double duration; /* its proper time */
} Exposure;

static Exposure exposure_of(const Tile *tile, int p, Real *const field[COMPONENTS], PushBoost boost,
                            double dt)
{
    Triple u = triple_at(tile->column + MOMENTUM, p), electric = triple_at(field + EX, p),
           magnetic = triple_at(field + BX, p);
    Real gamma = lorentz_factor(u), clock = gamma;
    if (boost.gamma > 0) {
        const Triple speed = {0, 0, boost.speed}, held = electric;
        const Real scale = boost.gamma * boost.gamma;
        electric = times(scale, plus(held, cross(magnetic, speed)));
        electric.z = held.z;
        const Real along = magnetic.z;
        magnetic = times(scale, plus(magnetic, cross(speed, held)));
        magnetic.z = along;
        clock = boost.slowness * gamma + boost.speed * light_front_momentum(u, gamma);
        dt *= boost_share(tile->column[POSITION + Z][p], u.z, clock / gamma, boost);
    }
    Triple force = plus(electric, times(1 / gamma, cross(u, magnetic)));
    return (Exposure){force, sqrt(fmax(0, square(gamma) * dot(force, force) - square(dot(u, electric)))),
                      dt / clock};
}

/* The exit of the tunnel lies where the force has done the binding energy's work. */
static Status free_electron(ProcessTile *here, const Ionisable *ions, uint64_t rank, int p,
                            const Exposure *exposure)
{
    const Tile *tile = &here->mover->species[ions->species].tiles[here->tile];
    int charge = (int)tile->column[CHARGE_STATE][p]++;
    Particle electron = tile_particle(tile, &here->place, p);
    memset(&electron.value[COLUMNS], 0, sizeof(double) * MAX_OPTIONAL_COLUMNS);
    electron.id =
        (int64_t)(first_freed_id + ((uint64_t)electron.id * 64 + (uint64_t)charge) * MAX_IONISABLE + rank);
    Real depth = (Real)ions->level[charge].binding / dot(exposure->force, exposure->force);
    return process_emit(here, ions->electrons[charge], &electron, times(-depth, exposure->force));
}

/* Each level waits for an exponentially distributed time, and leaves the rest of the step to the next. */
static Status ionise(ProcessTile *here, const Ionisable *ions, int rank)
{
    const Grid *grid = here->mover->grid;
    const Species *species = &here->mover->species[ions->species];
    const Tile *tile = &species->tiles[here->tile];
    const PushBoost boost = move_boost(here->move, species, grid, here->place.origin[Z]);
    double dt = here->move->dt * angular_frequency(grid->wavelength);
    Real *field[COMPONENTS];
    TRY(process_gather(field, here, ions->species));
    for (int p = 0; p < tile->count; p++) {
        const Real *charge = &tile->column[CHARGE_STATE][p];
        if (*charge >= (Real)species->element)
            continue;
        const Exposure exposure = exposure_of(tile, p, field, boost, dt);
        Random random = random_in_move(ions->key, tile->id[p], here->move->number);
        for (double left = exposure.duration; *charge < (Real)species->element;) {
            double rate = tunnel_rate(&ions->level[(int)*charge], exposure.field);
            if (rate == 0 || (left += log(random_uniform(&random)) / rate) <= 0)
                break;
            TRY(free_electron(here, ions, (uint64_t)rank, p, &exposure));
        }
    }
    return STATUS_OK;
}

Status ionisation_act(const void *settings, ProcessTile *here)
{
    const Ionisation *ionisation = settings;
    for (int n = 0; n < ionisation->count; n++)
        if (is_within_reach(&ionisation->ions[n], here))
            TRY(ionise(here, &ionisation->ions[n], n));
    return STATUS_OK;
}
