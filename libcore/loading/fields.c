#include "libcore/loading/fields.h"

#include "libcore/base/memory.h"
#include "libcore/formula/formula.h"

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

Status fields_add_external(State *state, int component, const char *formula)
{
    char **external = &state->external[component];
    TRY(*external ? text_print(external, "(%s) + (%s)", *external, formula)
                  : text_print(external, "%s", formula));
    return formula_check(*external, NULL);
}
