#include "libcore/step/forecast.h"

#include "libcore/base/constants.h"

static Method cheap_method(const Stepping *stepping)
{
    return stepping->method == PSATD ? PSATD : TAYLOR_4;
}

Status forecast_create(Forecast *forecast, const State *state)
{
    const Grid *grid = &state->grid;
    const Stepping *stepping = &state->stepping;
    /* The other rules give a steady current a magnetic field that depends on the step. The forecast would
     * ring towards its own, and that electric field does work on the particles in every step. */
    REQUIRE(stepping->source == SOURCE_CONSTANT, "substeps heat a plasma with any source rule but constant");
    TRY(propagator_create(&forecast->propagator, grid, &state->operators, cheap_method(stepping),
                          stepping->source,
                          stepping->dt / stepping->substeps * angular_frequency(grid->wavelength)));
    TRY(components_create(forecast->field, grid, true));
    for (int a = 0; a < AXES; a++)
        TRY(field_create(&forecast->mean_current[a], grid, yee_stagger(EX + a)));
    TRY(absorber_create(&forecast->absorber, grid));
    for (int a = 0; a < AXES && state->absorber.resting[a].data; a++)
        forecast->absorber.resting[a] = field_view(&state->absorber.resting[a], grid, yee_stagger(EX + a));
    return STATUS_OK;
}

double forecast_bytes(const State *state)
{
    const Grid *grid = &state->grid;
    return propagator_bytes(grid, &state->operators, cheap_method(&state->stepping)) +
           (COMPONENTS + AXES) * field_bytes(grid) + absorber_bytes(grid);
}

void forecast_free(Forecast *forecast)
{
    propagator_free(&forecast->propagator);
    components_free(&forecast->field);
    absorber_free(&forecast->absorber);
    for (int a = 0; a < AXES; a++)
        field_free(&forecast->mean_current[a]);
}

static void start_from(const Forecast *forecast, const State *state)
{
    for (int c = 0; c < COMPONENTS; c++) {
        field_copy(&forecast->field[c], &state->field[c]);
        for (int a = 0; a < AXES; a++)
            field_copy(&forecast->absorber.memory[c][a], &state->absorber.memory[c][a]);
    }
    for (int a = 0; a < AXES; a++)
        field_clear(&forecast->mean_current[a]);
}

void forecast_advance(const Forecast *forecast, const State *state, int substep, const Field current[AXES],
                      const Field scratch[PROPAGATOR_SCRATCH])
{
    if (substep == 0)
        start_from(forecast, state);
    for (int a = 0; a < AXES; a++)
        field_add(&forecast->mean_current[a], 1 / (Real)state->stepping.substeps, &current[a]);
    if (substep + 1 < state->stepping.substeps)
        propagate(&forecast->propagator, forecast->field, &forecast->absorber, current, scratch, 0);
}
