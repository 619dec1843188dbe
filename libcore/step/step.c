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
    TRY(taylor_create(&simulation->propagator, grid, &state->operators,
                      stepping_taylor_order(&state->stepping),
                      state->stepping.dt * angular_frequency(grid->wavelength)));
    TRY(mover_create(&simulation->mover, grid, state->species, state->species_count,
                     state->operators.scheme.shape, &state->background));
    for (int i = 0; i < TAYLOR_SCRATCH; i++)
        TRY(field_create(&simulation->scratch[i], grid, ON_NODES));
    for (int a = 0; state->species_count && a < AXES; a++)
        TRY(field_create(&simulation->current[a], grid, yee_stagger(EX + a)));
    return STATUS_OK;
}

void simulation_free(Simulation *simulation)
{
    taylor_free(&simulation->propagator);
    mover_free(&simulation->mover);
    window_free(&simulation->window);
    for (int i = 0; i < TAYLOR_SCRATCH; i++)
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

/* Moves the particles through the step, and leaves their current at its middle. */
static Status drive_particles(Simulation *simulation)
{
    State *state = simulation->state;
    const Field *nodes = simulation->scratch, *spare = simulation->scratch + COMPONENTS;

    fields_to_nodes(nodes, state->field, &state->grid, &state->operators, spare);
    lap(simulation, PHASE_NODES);

    for (int a = 0; a < AXES; a++)
        field_clear(&simulation->current[a]);
    TRY(particles_advance(&simulation->mover, nodes, simulation->current, state->stepping.dt,
                          state->step % STEPS_PER_SORT == STEPS_PER_SORT - 1));
    lap(simulation, PHASE_PARTICLES);

    for (int a = 0; a < AXES; a++)
        source_filter(&simulation->current[a], &state->grid, &state->operators, spare);
    lap(simulation, PHASE_FILTER);
    return STATUS_OK;
}

Status step_advance(Simulation *simulation)
{
    State *state = simulation->state;
    simulation->lap_start = omp_get_wtime();
    int64_t particles = state_particle_count(state);
    simulation->particle_steps += (double)particles;

    if (particles)
        TRY(drive_particles(simulation));
    taylor_propagate(&simulation->propagator, state->field, &state->absorber,
                     particles ? simulation->current : NULL, simulation->scratch);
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
