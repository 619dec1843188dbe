#include "libcore/state/state.h"

#include "libcore/banded/discretise.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/memory_limit.h"
#include "libcore/base/names.h"
#include "libcore/parallel/field_exchange.h"

#include <stdlib.h>
#include <string.h>

const char *const view_names[] = {"none", "destaggered", "supersampled", "sliced", NULL};
const char *const precision_names[] = {"double", "single", NULL};
const char *const pusher_names[] = {"higuera-cary", "boris", "boris2", "boris4", "boris8", NULL};

Status state_check_size(const Grid *grid, const Communicator *comm)
{
    const double matrix_columns = 250;
    double bytes = ((COMPONENTS + 1) * field_bytes(grid) + pml_bytes(grid)) / (comm ? comm->size : 1);
    FOR_EACH_AXIS(a, grid)
        bytes += sizeof(double) * matrix_columns * grid->axis[a].cells *
                 (grid->axis[a].radial ? 4 * grid_modes(grid) : 1);
    return memory_require(comm_local_size(comm), bytes, "a state of %.3g cells", grid_cell_count(grid));
}

Status state_allocate(State *state)
{
    if (state->view == VIEW_SLICED)
        return STATUS_OK;
    TRY(components_create(state->field, &state->grid, state->view == VIEW_NONE));
    if (state->view != VIEW_NONE)
        return STATUS_OK;
    TRY(pml_create(&state->pml, &state->grid));
    return field_create(&state->background, &state->grid, ON_NODES);
}

void state_free(State *state)
{
    operators_free(&state->operators);
    components_free(&state->field);
    pml_free(&state->pml);
    field_free(&state->background);
    for (int s = 0; s < state->species_count; s++)
        species_free(&state->species[s]);
    free(state->species);
    for (int c = 0; c < COMPONENTS; c++)
        free(state->external[c]);
    for (int n = 0; n < PULSE_FACTS; n++)
        free(state->pulse[n]);
    for (int n = 0; n < state->antenna_count; n++)
        antenna_free(&state->antennas[n]);
    free(state->antennas);
    if (state->grid.domain && state->view != VIEW_SLICED) { /* which only borrows it */
        field_exchange_free(state->grid.domain);
        domain_free(&state->grid);
    }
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

Status state_find_particles(const Species **species, const State *state, const char *name)
{
    TRY(state_find_species(species, state, name));
    REQUIRE(!(*species)->unlisted, "this slice has only the density of %s; keep the species too", name);
    return STATUS_OK;
}

Status state_add_antenna(State *state, Antenna *antenna)
{
    REQUIRE(state->antenna_count < MAX_ANTENNAS, "a state holds at most %d antennas", MAX_ANTENNAS);
    TRY(RESIZE(state->antennas, state->antenna_count + 1));
    state->antennas[state->antenna_count++] = *antenna;
    *antenna = (Antenna){0};
    return STATUS_OK;
}

void state_retire_antennas(State *state)
{
    int kept = 0;
    for (int n = 0; n < state->antenna_count; n++)
        if (state->time > state->antennas[n].end)
            antenna_free(&state->antennas[n]);
        else
            state->antennas[kept++] = state->antennas[n];
    state->antenna_count = kept;
}

Status state_note_pulse(State *state, const double facts[PULSE_FACTS])
{
    for (int n = 0; n < PULSE_FACTS; n++) {
        TRY(RESIZE(state->pulse[n], state->pulse_count + 1));
        state->pulse[n][state->pulse_count] = facts[n];
    }
    state->pulse_count++;
    if (state->laser_wavelength == 0 || facts[PULSE_WAVELENGTH] < state->laser_wavelength)
        state->laser_wavelength = facts[PULSE_WAVELENGTH];
    return STATUS_OK;
}

NodeRange state_nodes(const State *state)
{
    return state->view == VIEW_SLICED ? state->slice.nodes : range_inside(&state->grid);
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
        count += species_held(&state->species[s], &state->grid);
    return count;
}

static double density_ahead(const Recipe *recipe, const Grid *grid)
{
    double factor = recipe->map.factor && !recipe->ramp_points, rear = axis_position(&grid->axis[Z], 0);
    for (int n = 0; n < recipe->ramp_points; n++)
        factor = recipe->ramp_z[n] > rear ? fmax(factor, recipe->ramp_factor[n]) : factor;
    return recipe->profile ? recipe->peak_ahead
                           : factor * recipe->density * (recipe->map.factor ? recipe->map.peak : 1);
}

double state_plasma_frequency(const State *state, bool ahead)
{
    double sum = 0;
    for (int s = 0; s < state->species_count; s++) {
        const Species *species = &state->species[s];
        double coming =
            ahead && state->stepping.window_speed > 0 ? density_ahead(&species->recipe, &state->grid) : 0;
        sum += fmax(species->peak_density, coming) * species_stiffness(species, ahead);
    }
    return plasma_frequency(sum);
}
