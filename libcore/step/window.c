#include "libcore/step/window.h"

#include "libcore/base/constants.h"
#include "libcore/step/timestep.h"

Status window_check(const State *state)
{
    const Boundary *boundary = state->grid.axis[Z].boundary;
    REQUIRE(state->stepping.window_speed == 0 ||
                (boundary[LOW] == BOUNDARY_ABSORB && boundary[HIGH] == BOUNDARY_ABSORB),
            "a moving window needs absorbing ends along z; make the grid with --boundary z=absorb");
    return STATUS_OK;
}

static void shift_one_cell(State *state)
{
    absorber_shift(&state->absorber, state->field, &state->grid);
    for (int c = 0; c < COMPONENTS; c++)
        field_shift(&state->field[c]);
    field_shift(&state->background);

    int64_t passed = tiling_of(&state->grid).passed;
    state->grid.axis[Z].shift++;
    Tiling tiling = tiling_of(&state->grid);
    for (int s = 0; tiling.passed > passed && s < state->species_count; s++)
        species_roll_tiles(&state->species[s], &tiling);
}

Status window_move(State *state, const PlasmaLoader *loaders)
{
    /* A window that is due in a whole number of steps must not be a step late through rounding. */
    const double due = 1 - 1e-9;
    Stepping *stepping = &state->stepping;
    stepping->window_lead +=
        stepping->window_speed * SPEED_OF_LIGHT * stepping->dt / state->grid.axis[Z].spacing;
    while (stepping->window_lead >= due) {
        stepping->window_lead -= 1;
        shift_one_cell(state);
        for (int s = 0; s < state->species_count; s++)
            TRY(plasma_load(&loaders[s]));
        TRY(timestep_check_plasma(state));
    }
    return STATUS_OK;
}
