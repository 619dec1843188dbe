/* The fields within a step, for the particles' substeps. A copy is advanced cheaply with each substep's
 * current, and thrown away: the state's own fields then take the whole step at once, with the mean current.
 */
#pragma once

#include "libcore/maxwell/propagator.h"
#include "libcore/state/state.h"

typedef struct {
    Propagator propagator;
    Field field[COMPONENTS];
    Absorber absorber;
    Field mean_current[AXES];
} Forecast;

/* The state must outlive it. */
Status forecast_create(Forecast *forecast, const State *state);
double forecast_bytes(const State *state);
void forecast_free(Forecast *forecast);

/* Takes in the current of a substep, and unless that is the last, advances the fields to its end. */
void forecast_advance(const Forecast *forecast, const State *state, int substep, const Field current[AXES],
                      const Field scratch[PROPAGATOR_SCRATCH]);
