/* A state, and what it takes to advance it. */
#pragma once

#include "libcore/ionisation/ionisation.h"
#include "libcore/maxwell/propagator.h"
#include "libcore/particles/advance.h"
#include "libcore/step/field_predictor.h"
#include "libcore/step/timer.h"
#include "libcore/step/window.h"

enum { MAX_PROCESSES = 8 };

/* Nothing here but the state lasts from one step to the next, which
 * is why a run can be split anywhere. */
typedef struct {
    State *state;
    Propagator propagator;
    Mover mover;
    Window window;
    Emitter emitter; /* only with antennas */
    FineFields fine;
    FieldPredictor predictor; /* only with substeps */
    Field current[AXES];
    Field scratch[PROPAGATOR_SCRATCH];

    Ionisation ionisation;
    Process processes[MAX_PROCESSES]; /* in the order they act in */
    int process_count;

    Timer timer;
    double particle_steps;
} Simulation;

/* For a state whose stepping is set, and which must outlive it. It fails if a run of `duration` (s) would. */
Status simulation_create(Simulation *simulation, State *state, double duration);
void simulation_free(Simulation *simulation);
