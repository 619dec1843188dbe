/* The wall time that each phase of a step takes. */
#pragma once

#include "libcore/parallel/domain.h"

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

typedef struct {
    double seconds[PHASES];
    bool synchronises; /* a GPU is then waited for after each phase */
} Timer;

typedef struct {
    Timer *timer;
    const Grid *grid;
    Phase phase;
    double started, waited_before;
} Lap;

Lap lap_start(Timer *timer, const Grid *grid, Phase phase);
void lap_end(const Lap *lap);

/* Charges the rest of the scope to a phase, but for the time spent waiting for other ranks. */
#define TIMED(simulation, phase) \
    SCOPED(lap_end)              \
    const Lap lap __attribute__((unused)) = lap_start(&(simulation)->timer, &(simulation)->state->grid, phase)
