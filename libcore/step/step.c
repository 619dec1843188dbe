#include "libcore/step/step.h"

#include "libcore/base/constants.h"
#include "libcore/base/headroom.h"
#include "libcore/maxwell/coupling.h"
#include "libcore/particles/swarm.h"
#include "libcore/step/blowup.h"
#include "libcore/step/timestep.h"

#include <omp.h>

enum { STEPS_PER_SORT = 32, STEPS_PER_CHECK = 4 };

const char *const phase_names[] = {"nodes",  "particles", "filter",  "fields",
                                   "window", "waiting",   "balance", NULL};

static Status check_size(const Simulation *simulation, double duration)
{
    const State *state = simulation->state;
    const Grid *grid = &state->grid;
    double fields = PROPAGATOR_SCRATCH, layers = !method_is_split(state->stepping.method);
    if (state->stepping.method == PSATD || state->operators.scheme.spectral)
        fields += COMPONENTS + AXES;
    if (state->species_count) {
        bool forecasts = state->stepping.substeps > 1;
        fields += AXES + forecasts * (COMPONENTS + AXES);
        layers += 2 * forecasts;
        if (state->operators.scheme.supersample)
            fields += ldexp(COMPONENTS, grid_dimensions(grid)) * sizeof(float) / sizeof(Real);
    }
    double coming = window_expected(&simulation->window, duration);
    double bytes = fields * field_bytes(grid) + layers * absorber_bytes(grid);
    if (grid->device)
        return device_require(grid->device, bytes + swarm_bytes(coming, grid), "the run");
    return headroom_require(grid_team(grid), bytes + species_bytes(coming, grid),
                            "a run of %.3g cells and %.3g particles", grid_cell_count(grid),
                            (double)state_particle_count(state) + coming);
}

Status simulation_create(Simulation *simulation, State *state, double duration)
{
    *simulation = (Simulation){.state = state};
    const Grid *grid = &state->grid;
    TRY(state_require_whole(state));
    TRY(timestep_check(state));
    TRY(window_create(&simulation->window, state, duration));
    TRY(check_size(simulation, duration));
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
    if (!grid->device)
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
    emitter_free(&simulation->emitter);
    for (int i = 0; i < PROPAGATOR_SCRATCH; i++)
        field_free(&simulation->scratch[i]);
    for (int a = 0; a < AXES; a++)
        field_free(&simulation->current[a]);
}

/* Charges the time since the last lap to a phase, but for that spent waiting for other ranks. */
static void lap(Simulation *simulation, Phase phase)
{
    if (simulation->is_timed && simulation->state->grid.device)
        simulation->state->grid.device->wait();
    double now = omp_get_wtime();
    const Team *team = grid_team(&simulation->state->grid);
    double waited = team ? team->traffic.waited - simulation->waited_before : 0;
    simulation->seconds[phase] += now - simulation->lap_start - waited;
    simulation->seconds[PHASE_WAITING] += waited;
    simulation->waited_before += waited;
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
    TRY((state->grid.device ? swarms_advance : particles_advance)(
        &simulation->mover, &(Move){nodes, &simulation->fine, simulation->current, state->time + substep * dt,
                                    dt, sort, state->step * stepping_substeps(&state->stepping) + substep}));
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
    simulation->waited_before = state->grid.domain ? grid_team(&state->grid)->traffic.waited : 0;
    double particles = grid_sum(&state->grid, (double)state_particle_count(state));
    simulation->particle_steps += particles;

    const Field *current = NULL;
    if (particles > 0)
        TRY(find_current(&current, simulation));
    propagate(&simulation->propagator, state->field, &state->absorber, current, simulation->scratch,
              state->step);
    state->time += state->stepping.dt;
    state->step++;
    for (int n = 0; n < state->antenna_count; n++)
        TRY(antenna_emit(state->field, &state->antennas[n], &simulation->emitter, state->time,
                         state->stepping.dt));
    state_retire_antennas(state);
    if (state->step % STEPS_PER_CHECK == 0)
        TRY(blowup_check(state));
    lap(simulation, PHASE_FIELDS);

    TRY(window_move(&simulation->window));
    lap(simulation, PHASE_WINDOW);
    return device_status(state->grid.device);
}
