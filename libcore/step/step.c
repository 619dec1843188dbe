#include "libcore/step/step.h"

#include "libcore/boost/bunches.h"
#include "libcore/maxwell/coupling.h"
#include "libcore/step/blowup.h"

enum { STEPS_PER_SORT = 32, STEPS_PER_CHECK = 4 };

/* The first of the scratch fields hold the fields on the nodes while the particles move. */
static const Field *spare_fields(const Simulation *simulation)
{
    return simulation->scratch + COMPONENTS;
}

/* Without particles on any rank, a step has no substeps. */
static int count_substeps(Simulation *simulation)
{
    TIMED(simulation, PHASE_PARTICLES);
    const State *state = simulation->state;
    double particles = grid_sum(&state->grid, (double)state_particle_count(state));
    simulation->particle_steps += particles;
    return particles > 0 ? stepping_substeps(&state->stepping) : 0;
}

static Move move_of(const Simulation *simulation, int substep)
{
    const State *state = simulation->state;
    int substeps = stepping_substeps(&state->stepping);
    double dt = state->stepping.dt / substeps;
    return (Move){.nodes = simulation->scratch,
                  .fine = &simulation->fine,
                  .current = simulation->current,
                  .time = state->time + substep * dt,
                  .dt = dt,
                  .sort = substep == 0 && state->step % STEPS_PER_SORT == STEPS_PER_SORT - 1,
                  .number = state->step * substeps + substep,
                  .processes = simulation->processes,
                  .process_count = simulation->process_count};
}

/* From the Yee grid to the nodes that the particles gather from. */
static void interpolate_fields(Simulation *simulation, int substep)
{
    TIMED(simulation, PHASE_NODES);
    const State *state = simulation->state;
    const Field *field = substep ? simulation->predictor.field : state->field;
    if (state->operators.scheme.supersample)
        fields_to_fine(&simulation->fine, field, &state->grid, &state->operators, spare_fields(simulation));
    else
        fields_to_nodes(simulation->scratch, field, &state->grid, &state->operators,
                        spare_fields(simulation));
}

/* Tile by tile: the processes, such as ionisation, and then the gather, the push and the deposit. */
static Status advance_particles(Simulation *simulation, const Move *move)
{
    TIMED(simulation, PHASE_PARTICLES);
    for (int a = 0; a < AXES; a++)
        field_clear(&simulation->current[a]);
    return BACKEND_OF(&simulation->state->grid)->particles->advance(&simulation->mover, move);
}

static void filter_current(Simulation *simulation)
{
    TIMED(simulation, PHASE_FILTER);
    const State *state = simulation->state;
    current_filter(simulation->current, &state->grid, &state->operators, spare_fields(simulation));
}

static void predict_fields(Simulation *simulation, int substep)
{
    TIMED(simulation, PHASE_FIELDS);
    predictor_advance(&simulation->predictor, simulation->state, substep, simulation->current,
                      simulation->scratch);
}

/* With the mean current of the substeps, and what the antennas emit. */
static Status propagate_fields(Simulation *simulation, int substeps)
{
    TIMED(simulation, PHASE_FIELDS);
    State *state = simulation->state;
    const Field *current = substeps > 1 ? simulation->predictor.mean_current
                           : substeps   ? simulation->current
                                        : NULL;
    propagate(&simulation->propagator, state->field, &state->pml, current, simulation->scratch, state->step);
    state->time += state->stepping.dt;
    state->step++;
    for (int n = 0; n < state->antenna_count; n++)
        TRY(antenna_emit(state->field, &state->antennas[n], &simulation->emitter, state->time,
                         state->stepping.dt));
    state_retire_antennas(state);
    return state->step % STEPS_PER_CHECK == 0 ? blowup_check(state) : STATUS_OK;
}

static Status move_window(Simulation *simulation)
{
    TIMED(simulation, PHASE_WINDOW);
    TRY(window_move(&simulation->window));
    return bunches_admit(simulation->state);
}

Status step_advance(Simulation *simulation)
{
    int substeps = count_substeps(simulation);
    for (int substep = 0; substep < substeps; substep++) {
        const Move move = move_of(simulation, substep);
        interpolate_fields(simulation, substep);
        TRY(advance_particles(simulation, &move));
        filter_current(simulation);
        if (substeps > 1)
            predict_fields(simulation, substep);
    }
    TRY(propagate_fields(simulation, substeps));
    TRY(move_window(simulation));
    const Backend *backend = BACKEND_OF(&simulation->state->grid);
    return backend->status(backend);
}
