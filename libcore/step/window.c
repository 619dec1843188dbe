#include "libcore/step/window.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/parallel/field_exchange.h"
#include "libcore/particles/particle_exchange.h"
#include "libcore/step/timestep.h"

#include <stdlib.h>

/* On the grid, in m/s. */
static double speed_of(const State *state)
{
    double speed = state->stepping.window_speed;
    return speed * boost_clock_rate(state->grid.axis[Z].boost, speed) * SPEED_OF_LIGHT;
}

static double cells_per_second(const State *state)
{
    return speed_of(state) / state->grid.axis[Z].spacing;
}

static Status check_antenna(const Antenna *antenna, const State *state, double duration)
{
    const Axis *z = &state->grid.axis[Z];
    double cells = (double)(antenna->node - z->shift - axis_edge(z, LOW)) - state->stepping.window_lead;
    double left_behind = state->time + fmax(0, cells) / cells_per_second(state);
    REQUIRE(
        left_behind >= fmin(antenna->tail, state->time + duration),
        "the window would leave the antenna behind at %.4g fs, and it emits until %.4g fs; start the window "
        "%.4g fs later, slow it, or put the antenna further ahead",
        1e15 * left_behind, 1e15 * antenna->tail, 1e15 * (antenna->tail - left_behind));
    return STATUS_OK;
}

Status window_check_antennas(const State *state, double duration)
{
    for (int n = 0;
         state->stepping.window_speed > 0 && !grid_is_boosted(&state->grid) && n < state->antenna_count; n++)
        TRY(check_antenna(&state->antennas[n], state, duration));
    return STATUS_OK;
}

Status window_create(Window *window, State *state, double duration)
{
    *window = (Window){.state = state};
    if (state->stepping.window_speed == 0)
        return STATUS_OK;
    const Boundary *boundary = state->grid.axis[Z].boundary;
    REQUIRE(boundary[LOW] == BOUNDARY_ABSORB && boundary[HIGH] == BOUNDARY_ABSORB,
            "a moving window needs absorbing ends along z; make the grid with --boundary z=absorb");
    TRY(window_check_antennas(state, duration));
    TRY(ALLOCATE(window->loaders, state->species_count));
    for (int s = 0; s < state->species_count; s++)
        TRY(plasma_loader_create(&window->loaders[window->loader_count++], state, &state->species[s]));
    return gauss_correction_create(&window->gauss_correction, state);
}

void window_free(Window *window)
{
    for (int s = 0; s < window->loader_count; s++)
        plasma_loader_free(&window->loaders[s]);
    free(window->loaders);
    gauss_correction_free(&window->gauss_correction);
}

double window_expected(const Window *window, double duration)
{
    enum { PLACES = 4 };
    double more = 0;
    for (const PlasmaLoader *loader = window->loaders;
         window->loaders && loader < window->loaders + window->loader_count; loader++) {
        double now = (double)species_held(loader->species, &window->state->grid), most = now;
        for (int n = 1; n <= PLACES; n++)
            most =
                fmax(most, plasma_expected(loader, cells_per_second(window->state) * duration * n / PLACES));
        more += most - now;
    }
    return more;
}

static Status shift_species(Species *species, const Grid *before, const Grid *grid)
{
    SCOPED(send_buffer_free) SendBuffer outgoing = {0};
    TRY(particles_take_rear_cells(&outgoing, species, before));
    Tiling tiling = tiling_of(grid);
    if (tiling.passed[Z] > tiling_of(before).passed[Z])
        species_roll_tiles(species, &tiling);
    return grid->domain ? particles_exchange(species, grid, &outgoing, true) : STATUS_OK;
}

static Status shift_one_cell(State *state)
{
    const Grid before = state->grid;
    pml_shift(&state->pml, state->field, &before);
    for (int c = 0; c < COMPONENTS; c++)
        shift_across_ranks(&state->field[c], &before);
    shift_across_ranks(&state->background, &before);
    state->grid.axis[Z].shift++;
    for (int s = 0; s < state->species_count; s++)
        TRY(shift_species(&state->species[s], &before, &state->grid));
    return STATUS_OK;
}

Status window_move(const Window *window)
{
    State *state = window->state;
    /* A window that is due in a whole number of steps must not be a step late through rounding. */
    const double due = 1 - 1e-9;
    Stepping *stepping = &state->stepping;
    stepping->window_lead += speed_of(state) * stepping->dt / state->grid.axis[Z].spacing;
    while (stepping->window_lead >= due) {
        stepping->window_lead -= 1;
        TRY(shift_one_cell(state));
        for (int s = 0; s < state->species_count; s++)
            TRY(plasma_load(&window->loaders[s]));
        if (state->species_count)
            gauss_correction_apply(&window->gauss_correction);
        TRY(timestep_check_plasma(state));
    }
    return STATUS_OK;
}
