#include "libcore/loading/fields.h"

#include "libcore/base/memory.h"
#include "libcore/formula/formula.h"
#include "libcore/grid/cylinder.h"
#include "libcore/maxwell/axis_values.h"

Status fields_add(State *state, int component, const char *formula)
{
    const Grid *grid = &state->grid;
    const Field *field = &state->field[component];
    SCOPED(formula_free) Formula compiled = {0};
    TRY(formula_create(&compiled, formula, grid->wavelength, NULL));
    compiled.value[FORMULA_T] = state->time;
    FOR_EACH_POINT(at, field->size) {
        if (field_vanishes(field, grid, at))
            continue;
        for (int a = 0; a < AXES; a++)
            compiled.value[FORMULA_X + a] = field_position(field, grid, a, at[a]);
        double value;
        TRY(status_within(component_names[component], formula_evaluate(&value, &compiled)));
        *field_at(field, at) += (Real)(value / component_unit(grid, component));
    }
    return STATUS_OK;
}

/* The component of a vector along an axis of the cylinder, on a ring through a point of that component. */
static Status sample_ring(double *samples, Formula vector[AXES], const State *state, int c,
                          const int at[AXES])
{
    const Grid *grid = &state->grid;
    double radius = field_position(&state->field[c], grid, X, at[X]);
    for (int n = 0, azimuths = mode_content_azimuths(grid); n < azimuths; n++) {
        const Azimuth azimuth = azimuth_of((double)n / azimuths);
        const double share[AXES][AXES] = {
            {azimuth.cos, azimuth.sin, 0}, {-azimuth.sin, azimuth.cos, 0}, {0, 0, 1}};
        samples[n] = 0;
        for (int a = 0; a < AXES; a++) {
            if (!vector[a].parser || (a == Z) != (c % AXES == Z))
                continue;
            double value, *variable = vector[a].value;
            variable[FORMULA_X] = radius * azimuth.cos;
            variable[FORMULA_Y] = radius * azimuth.sin;
            variable[FORMULA_Z] = field_position(&state->field[c], grid, Z, at[Z]);
            variable[FORMULA_T] = state->time;
            TRY(status_within(component_names[c - c % AXES + a], formula_evaluate(&value, &vector[a])));
            samples[n] += share[c % AXES][a] * value / component_unit(grid, c);
        }
    }
    return STATUS_OK;
}

static void formulas_free(Formula (*formulas)[COMPONENTS])
{
    for (int c = 0; c < COMPONENTS; c++)
        formula_free(&(*formulas)[c]);
}

Status fields_add_in_modes(State *state, ModeContent *content, const char *const formula[COMPONENTS])
{
    const Grid *grid = &state->grid;
    SCOPED(formulas_free) Formula compiled[COMPONENTS] = {0};
    for (int c = 0; c < COMPONENTS; c++)
        if (formula[c])
            TRY(formula_create(&compiled[c], formula[c], grid->wavelength, NULL));
    *content = (ModeContent){0};
    for (int c = 0; c < COMPONENTS; c++) {
        const Field *field = &state->field[c], rings = field_part(field, Y, 0, 1);
        FOR_EACH_POINT(at, rings.size) {
            double samples[MAX_AZIMUTHS], amplitude[MAX_HARMONICS];
            TRY(sample_ring(samples, compiled + c - c % AXES, state, c, at));
            mode_content_add(content, amplitude, samples, field_share(field, grid, at), grid);
            for (int point[AXES] = {at[X], 0, at[Z]}; point[Y] < field->size[Y]; point[Y]++)
                *field_at(field, point) += field_vanishes(field, grid, point) ? 0 : (Real)amplitude[point[Y]];
        }
    }
    axis_values_update(state->field, grid, &state->operators);
    *content = (ModeContent){grid_sum(grid, content->all), grid_sum(grid, content->lost)};
    return STATUS_OK;
}

Status fields_add_external(State *state, int component, const char *formula)
{
    char **external = &state->external[component];
    TRY(*external ? text_print(external, "(%s) + (%s)", *external, formula)
                  : text_print(external, "%s", formula));
    return formula_check(*external, NULL);
}
