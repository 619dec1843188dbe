#include "libcore/state/state.h"

#include "libcore/banded/discretise.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <stdlib.h>
#include <string.h>

const char *const view_names[] = {"none", "destaggered", "supersampled", NULL};
const char *const precision_names[] = {"double", "single", NULL};
const char *const pusher_names[] = {"higuera-cary", "boris", "boris2", "boris4", "boris8", NULL};

Status state_allocate(State *state)
{
    TRY(components_create(state->field, &state->grid, state->view == VIEW_NONE));
    if (state->view != VIEW_NONE)
        return STATUS_OK;
    TRY(absorber_create(&state->absorber, &state->grid));
    return field_create(&state->background, &state->grid, ON_NODES);
}

void state_free(State *state)
{
    operators_free(&state->operators);
    components_free(&state->field);
    absorber_free(&state->absorber);
    field_free(&state->background);
    for (int s = 0; s < state->species_count; s++)
        species_free(&state->species[s]);
    free(state->species);
    for (int c = 0; c < COMPONENTS; c++)
        free(state->external[c]);
    *state = (State){0};
}

Status state_discretise(State *state, Scheme scheme)
{
    operators_free(&state->operators);
    return discretise(&state->operators, &state->grid, scheme);
}

Status state_set_supersampling(State *state, bool supersample)
{
    state->operators.scheme.supersample = supersample;
    return discretise_missing(&state->operators, &state->grid);
}

Status state_add_species(State *state, Species *species)
{
    FOR_EACH_AXIS(a, &state->grid)
        for (int side = LOW; side < SIDES; side++)
            REQUIRE(state->grid.axis[a].boundary[side] != BOUNDARY_ANTIMIRROR,
                    "particles cannot be mirrored in %s: a laser that is polarised along it pushes them all "
                    "the same way; give "
                    "%s its whole range",
                    axis_names[a], axis_names[a]);
    REQUIRE(state->species_count < MAX_SPECIES, "a state holds at most %d species", MAX_SPECIES);
    for (int s = 0; s < state->species_count; s++)
        REQUIRE(strcmp(state->species[s].name, species->name) != 0,
                "there is a species '%s' already; give this one another name", species->name);
    TRY(species_create_tiles(species, &state->grid));
    TRY(RESIZE(state->species, state->species_count + 1));
    state->species[state->species_count++] = *species;
    *species = (Species){0};
    return STATUS_OK;
}

Status state_find_species(const Species **species, const State *state, const char *name)
{
    const char *names[MAX_SPECIES + 1] = {0};
    for (int s = 0; s < state->species_count; s++)
        names[s] = state->species[s].name;
    int index;
    TRY(name_find(&index, "species", name, names));
    *species = &state->species[index];
    return STATUS_OK;
}

Status state_require_whole(const State *state)
{
    REQUIRE(state->view == VIEW_NONE,
            "Ex ... Bz are a %s view, which is only for looking at; use the state that it was made from",
            view_names[state->view]);
    return STATUS_OK;
}

int64_t state_particle_count(const State *state)
{
    int64_t count = 0;
    for (int s = 0; s < state->species_count; s++)
        count += species_count(&state->species[s]);
    return count;
}

static double density_ahead(const Recipe *recipe, const Grid *grid)
{
    double factor = 0, rear = axis_position(&grid->axis[Z], 0);
    for (int n = 0; n < recipe->ramp_points && !recipe->profile; n++)
        factor = recipe->ramp_z[n] > rear ? fmax(factor, recipe->ramp_factor[n]) : factor;
    return factor * recipe->density;
}

double state_plasma_frequency(const State *state, bool ahead)
{
    double sum = 0;
    for (int s = 0; s < state->species_count; s++) {
        const Species *species = &state->species[s];
        double coming =
            ahead && state->stepping.window_speed > 0 ? density_ahead(&species->recipe, &state->grid) : 0;
        if (!species->immobile)
            sum += fmax(species->peak_density, coming) * square(species->charge) / species->mass;
    }
    return plasma_frequency(sum);
}
