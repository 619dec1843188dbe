/* A state that passes its checks must also be safe to run, to cut, to compare and to write. */
#include "formats/netcdf/frame.h"
#include "formats/netcdf/input.h"
#include "libcore/analysis/compare.h"
#include "libcore/analysis/moments.h"
#include "libcore/step/step.h"
#include "libcore/step/timestep.h"
#include "tests/fuzz/fuzz.h"

/* Others are sound, but slow. */
static bool is_small(const State *state)
{
    bool small = grid_cell_count(&state->grid) < 5000;
    for (int s = 0; s < state->species_count; s++) {
        const int *per_cell = state->species[s].recipe.per_cell;
        small &= per_cell[X] * per_cell[Y] * per_cell[Z] <= 16;
    }
    return small;
}

static void ignore(void *context, const char *owner, const char *name, double difference)
{
    (void)context, (void)owner, (void)name, (void)difference;
}

static Status use(Frame *frame, Output *output)
{
    State *state = &frame->state;
    TRY(frame_write(frame, output));
    TRY(frame_write_cut(frame, &(Cut){.at = {NAN, NAN, NAN}, .stride = {2, 2, 2}}, output));
    for (int s = 0; s < state->species_count; s++)
        species_moments(&state->species[s], &state->grid, 0);
    TRY(compare_states(&(Comparison){.report = ignore}, state, state));
    TRY(state_require_whole(state));
    if (state->stepping.dt == 0)
        state->stepping.dt = timestep_default(state);
    SCOPED(simulation_free) Simulation simulation = {0};
    TRY(simulation_create(&simulation, state, 2 * state->stepping.dt));
    TRY(step_advance(&simulation));
    return step_advance(&simulation);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0 || *data != 'C') /* HDF5's parser is not ours */
        return 0;
    SCOPED(input_close) Input input = {.file = file_of(data, size), .name = "bytes"};
    SCOPED(dataset_close) Dataset dataset = {0};
    SCOPED(frame_free) Frame frame = {0};
    Output output = {.name = "/dev/null"};
    if (passed(input_open_frame(&input, &dataset)) && passed(frame_read(&frame, &dataset)) &&
        is_small(&frame.state))
        passed(output_close(&output, use(&frame, &output)));
    return 0;
}
