#include "libcore/step/blowup.h"

#include <string.h>

/* In the solver's units. A field that passes this is growing without bound, and can still be placed. */
static const Real wildest_field = (Real)1e15;

/* The point of the largest magnitude, or the first that is NaN. */
static void find_worst(int worst[AXES], const Field *field)
{
    FOR_EACH_POINT(at, field->size)
        if (!isnan(*field_at(field, worst)) && !(fabs(*field_at(field, at)) <= fabs(*field_at(field, worst))))
            memcpy(worst, at, sizeof at);
}

static Status check_component(const Field *field, const Grid *grid, int c)
{
    if (field_is_within(field, wildest_field))
        return STATUS_OK;
    int at[AXES] = {0};
    find_worst(at, field);
    double position[AXES];
    for (int a = 0; a < AXES; a++)
        position[a] = field_position(field, grid, a, at[a]);
    return failure(
        "the run has blown up: %s is %s at %s; try a smaller time step, and check any matrix that was edited",
        grid_component_name(grid, c),
        isfinite(*field_at(field, at)) ? "growing without bound" : "no longer finite",
        place_name(grid, position).text);
}

Status blowup_check(const State *state)
{
    bool is_within = true;
    for (int c = 0; c < COMPONENTS; c++)
        is_within &= field_is_within(&state->field[c], wildest_field);
    /* A GPU tells only that some field has failed, so the place is looked for on the host. */
    for (int c = 0; c < COMPONENTS && !is_within; c++) {
        SCOPED(field_free) Field copy = {0};
        TRY(field_mirror(&copy, &state->field[c], &cpu_backend));
        TRY(check_component(&copy, &state->grid, c));
    }
    return STATUS_OK;
}
