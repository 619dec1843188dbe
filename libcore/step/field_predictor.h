/* The fields within a step, for the particles' substeps. A copy is advanced cheaply with each substep's
 * current, and thrown away: the state's own fields then take the whole step at once, with the mean current.
 */
#pragma once

#include "libcore/maxwell/propagator.h"
#include "libcore/state/state.h"

typedef struct {
    Propagator propagator;
    Field field[COMPONENTS];
    Pml pml;
    Field mean_current[AXES];
} FieldPredictor;

/* The state must outlive it. */
Status predictor_create(FieldPredictor *predictor, const State *state);
double predictor_bytes(const State *state);
void predictor_free(FieldPredictor *predictor);

/* Takes in the current of a substep, and unless that is the last, advances the fields to its end. */
void predictor_advance(const FieldPredictor *predictor, const State *state, int substep,
                       const Field current[AXES], const Field scratch[PROPAGATOR_SCRATCH]);
