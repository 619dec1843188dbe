#include "libcore/step/field_predictor.h"

#include "libcore/base/constants.h"

static Method cheap_method(const Stepping *stepping)
{
    return stepping->method == PSATD ? PSATD : TAYLOR_4;
}

Status predictor_create(FieldPredictor *predictor, const State *state)
{
    const Grid *grid = &state->grid;
    const Stepping *stepping = &state->stepping;
    /* The other rules give a steady current a magnetic field that depends on the step. The predictor would
     * ring towards its own, and that electric field does work on the particles in every step. */
    REQUIRE(stepping->source == SOURCE_CONSTANT, "substeps heat a plasma with any source rule but constant");
    TRY(propagator_create(&predictor->propagator, grid, &state->operators, cheap_method(stepping),
                          stepping->source,
                          stepping->dt / stepping->substeps * angular_frequency(grid->wavelength)));
    TRY(components_create(predictor->field, grid, true));
    for (int a = 0; a < AXES; a++)
        TRY(field_create(&predictor->mean_current[a], grid, yee_stagger(EX + a)));
    TRY(pml_create(&predictor->pml, grid));
    for (int a = 0; a < AXES && state->pml.static_field[a].data; a++)
        predictor->pml.static_field[a] = field_view(&state->pml.static_field[a], grid, yee_stagger(EX + a));
    return STATUS_OK;
}

double predictor_bytes(const State *state)
{
    const Grid *grid = &state->grid;
    return propagator_bytes(grid, &state->operators, cheap_method(&state->stepping)) +
           (COMPONENTS + AXES) * field_bytes(grid) + pml_bytes(grid);
}

void predictor_free(FieldPredictor *predictor)
{
    propagator_free(&predictor->propagator);
    components_free(&predictor->field);
    pml_free(&predictor->pml);
    for (int a = 0; a < AXES; a++)
        field_free(&predictor->mean_current[a]);
}

static void start_from(const FieldPredictor *predictor, const State *state)
{
    for (int c = 0; c < COMPONENTS; c++) {
        field_copy(&predictor->field[c], &state->field[c]);
        for (int a = 0; a < AXES; a++)
            field_copy(&predictor->pml.memory[c][a], &state->pml.memory[c][a]);
    }
    for (int a = 0; a < AXES; a++)
        field_clear(&predictor->mean_current[a]);
}

void predictor_advance(const FieldPredictor *predictor, const State *state, int substep,
                       const Field current[AXES], const Field scratch[PROPAGATOR_SCRATCH])
{
    if (substep == 0)
        start_from(predictor, state);
    for (int a = 0; a < AXES; a++)
        field_add(&predictor->mean_current[a], 1 / (Real)state->stepping.substeps, &current[a]);
    if (substep + 1 < state->stepping.substeps)
        propagate(&predictor->propagator, predictor->field, &predictor->pml, current, scratch, 0);
}
