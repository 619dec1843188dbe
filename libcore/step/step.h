/* The time loop. */
#pragma once

#include "libcore/maxwell/propagator.h"
#include "libcore/particles/advance.h"
#include "libcore/step/forecast.h"
#include "libcore/step/window.h"

typedef enum {
    PHASE_NODES,
    PHASE_PARTICLES,
    PHASE_FILTER,
    PHASE_FIELDS,
    PHASE_WINDOW,
    PHASE_WAITING,
    PHASE_BALANCE,
    PHASES
} Phase;

extern const char *const phase_names[];

/* A state, and what it takes to advance it. Nothing here but the state lasts from one step to the next, which
 * is why a run can be split anywhere. */
typedef struct {
    State *state;
    Propagator propagator;
    Mover mover;
    Window window;
    Emitter emitter; /* only with antennas */
    FineFields fine;
    Forecast forecast; /* only with substeps */
    Field current[AXES];
    Field scratch[PROPAGATOR_SCRATCH];

    double seconds[PHASES], lap_start, waited_before; /* wall time */
    double particle_steps;
    bool is_timed; /* a device is then waited for after each phase */
} Simulation;

/* For a state whose stepping is set, and which must outlive it. It fails if a run of `duration` (s) would. */
Status simulation_create(Simulation *simulation, State *state, double duration);
void simulation_free(Simulation *simulation);

/* Advances fields and particles by one time step. */
Status step_advance(Simulation *simulation);
