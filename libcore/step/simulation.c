#include "libcore/step/simulation.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/step/timestep.h"

static bool needs_fine_fields(const State *state)
{
    return state->species_count && state->operators.scheme.supersample;
}

static bool needs_predictor(const State *state)
{
    return state->species_count && state->stepping.substeps > 1;
}

/* Each part says what it will allocate, so that a run that cannot fit is refused before it has taken any. */
static Status check_room(const Simulation *simulation, double duration)
{
    const State *state = simulation->state;
    const Grid *grid = &state->grid;
    const Backend *backend = BACKEND_OF(grid);
    double coming = window_expected(&simulation->window, duration);
    int own_fields = LENGTH(simulation->scratch) + (state->species_count ? LENGTH(simulation->current) : 0);
    double bytes =
        own_fields * field_bytes(grid) + propagator_bytes(grid, &state->operators, state->stepping.method) +
        (needs_fine_fields(state) ? fine_fields_bytes(grid) : 0) +
        (needs_predictor(state) ? predictor_bytes(state) : 0) + backend->particles->bytes(coming, grid);
    OWNED char *subject = NULL;
    TRY(text_print(&subject, "a run of %.3g cells and %.3g particles", grid_cell_count(grid),
                   (double)state_particle_count(state) + coming));
    return backend->require(backend, grid, bytes, subject);
}

Status simulation_create(Simulation *simulation, State *state, double duration)
{
    *simulation = (Simulation){.state = state};
    const Grid *grid = &state->grid;
    TRY(state_require_whole(state));
    TRY(timestep_check(state));
    TRY(window_create(&simulation->window, state, duration));
    TRY(check_room(simulation, duration));
    if (state->antenna_count)
        TRY(emitter_create(&simulation->emitter, grid, &state->operators));
    const Stepping *stepping = &state->stepping;
    TRY(propagator_create(&simulation->propagator, grid, &state->operators, stepping->method,
                          stepping->source, stepping->dt * angular_frequency(grid->wavelength)));
    simulation->mover = (Mover){grid,
                                state->species,
                                state->species_count,
                                &state->operators.scheme,
                                stepping->pusher,
                                state->external,
                                .background = &state->background};
    TRY(BACKEND_OF(grid)->particles->prepare(&simulation->mover));
    TRY(ionisation_create(&simulation->ionisation, state));
    if (simulation->ionisation.count)
        simulation->processes[simulation->process_count++] =
            (Process){"ionisation", ionisation_act, &simulation->ionisation};
    if (needs_fine_fields(state))
        TRY(fine_fields_create(&simulation->fine, grid));
    if (needs_predictor(state))
        TRY(predictor_create(&simulation->predictor, state));
    for (int i = 0; i < PROPAGATOR_SCRATCH; i++)
        TRY(field_create(&simulation->scratch[i], grid, ON_NODES));
    for (int a = 0; state->species_count && a < AXES; a++)
        TRY(field_create(&simulation->current[a], grid, yee_stagger(EX + a)));
    return STATUS_OK;
}

void simulation_free(Simulation *simulation)
{
    propagator_free(&simulation->propagator);
    fine_fields_free(&simulation->fine);
    predictor_free(&simulation->predictor);
    ionisation_free(&simulation->ionisation);
    mover_free(&simulation->mover);
    window_free(&simulation->window);
    emitter_free(&simulation->emitter);
    for (int i = 0; i < PROPAGATOR_SCRATCH; i++)
        field_free(&simulation->scratch[i]);
    for (int a = 0; a < AXES; a++)
        field_free(&simulation->current[a]);
}
