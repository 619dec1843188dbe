#include "libcore/step/step.h"

#include "libcore/base/constants.h"
#include "libcore/maxwell/coupling.h"
#include "libcore/step/timestep.h"

#include <omp.h>

enum { STEPS_PER_SORT = 32, STEPS_PER_CHECK = 64 };

const char *const phase_names[] = {"nodes", "particles", "filter", "fields", "window", NULL};

Status simulation_create(Simulation *simulation, State *state)
{
    *simulation = (Simulation){.state = state};
    const Grid *grid = &state->grid;
    TRY(state_require_whole(state));
    TRY(timestep_check(state));
    TRY(window_create(&simulation->window, state));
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
    TRY(mover_prepare(&simulation->mover));
    if (state->species_count && state->operators.scheme.supersample)
        TRY(fine_fields_create(&simulation->fine, grid));
    if (state->species_count && stepping->substeps > 1)
        TRY(forecast_create(&simulation->forecast, state));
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
    forecast_free(&simulation->forecast);
    mover_free(&simulation->mover);
    window_free(&simulation->window);
    for (int i = 0; i < PROPAGATOR_SCRATCH; i++)
        field_free(&simulation->scratch[i]);
    for (int a = 0; a < AXES; a++)
        field_free(&simulation->current[a]);
}

/* Charges the time since the last lap to a phase. */
static void lap(Simulation *simulation, Phase phase)
{
    double now = omp_get_wtime();
    simulation->seconds[phase] += now - simulation->lap_start;
    simulation->lap_start = now;
}

/* Moves the particles through a substep that starts with `field`, and leaves their current at its middle. */
static Status drive_particles(Simulation *simulation, const Field field[COMPONENTS], int substep)
{
    State *state = simulation->state;
    const Field *nodes = simulation->scratch, *spare = simulation->scratch + COMPONENTS;
    if (state->operators.scheme.supersample)
        fields_to_fine(&simulation->fine, field, &state->grid, &state->operators, spare);
    else
        fields_to_nodes(nodes, field, &state->grid, &state->operators, spare);
    lap(simulation, PHASE_NODES);

    for (int a = 0; a < AXES; a++)
        field_clear(&simulation->current[a]);
    double dt = state->stepping.dt / stepping_substeps(&state->stepping);
    bool sort = substep == 0 && state->step % STEPS_PER_SORT == STEPS_PER_SORT - 1;
    TRY(particles_advance(&simulation->mover, &(Move){nodes, &simulation->fine, simulation->current,
                                                      state->time + substep * dt, dt, sort}));
    lap(simulation, PHASE_PARTICLES);

    for (int a = 0; a < AXES; a++)
        source_filter(&simulation->current[a], &state->grid, &state->operators, spare);
    lap(simulation, PHASE_FILTER);
    return STATUS_OK;
}

/* Takes the particles through the whole step, and points `*current` at their mean current. */
static Status find_current(const Field **current, Simulation *simulation)
{
    const State *state = simulation->state;
    const Forecast *forecast = &simulation->forecast;
    int substeps = stepping_substeps(&state->stepping);
    for (int substep = 0; substep < substeps; substep++) {
        TRY(drive_particles(simulation, substep ? forecast->field : state->field, substep));
        if (substeps > 1)
            forecast_advance(forecast, state, substep, simulation->current, simulation->scratch);
        lap(simulation, PHASE_FIELDS);
    }
    *current = substeps > 1 ? forecast->mean_current : simulation->current;
    return STATUS_OK;
}

Status step_advance(Simulation *simulation)
{
    State *state = simulation->state;
    simulation->lap_start = omp_get_wtime();
    int64_t particles = state_particle_count(state);
    simulation->particle_steps += (double)particles;

    const Field *current = NULL;
    if (particles)
        TRY(find_current(&current, simulation));
    propagate(&simulation->propagator, state->field, &state->absorber, current, simulation->scratch,
              state->step);
    state->time += state->stepping.dt;
    state->step++;
    if (state->step % STEPS_PER_CHECK == 0)
        TRY(step_check_finite(state));
    lap(simulation, PHASE_FIELDS);

    TRY(window_move(&simulation->window));
    lap(simulation, PHASE_WINDOW);
    return STATUS_OK;
}

Status step_check_finite(const State *state)
{
    for (int c = 0; c < COMPONENTS; c++)
        REQUIRE(isfinite(field_peak(&state->field[c])),
                "the run has blown up: %s is no longer finite at step %lld; try a smaller time step, and "
                "check any "
                "matrix that was edited",
                component_names[c], (long long)state->step);
    return STATUS_OK;
}
