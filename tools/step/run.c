#include "tools/step/run.h"

#include "formats/frame.h"
#include "libcore/base/constants.h"
#include "libcore/step/step.h"
#include "libcore/step/timestep.h"
#include "tools/cli/advice.h"
#include "tools/step/progress.h"
#include "tools/step/timings.h"

#include <limits.h>

static void apply_settings(State *state, const Request *request)
{
    Stepping *stepping = &state->stepping;
    double crossing = state->grid.axis[Z].spacing / SPEED_OF_LIGHT;
    if (request->precision.given)
        stepping->precision = request->precision.value;
    if (request->propagator.given)
        stepping->method = request->propagator.value;
    if (request->source.given)
        stepping->source = request->source.value;
    if (request->substeps.given)
        stepping->substeps = request->substeps.value;
    if (stepping->substeps > 1 && !request->source.given)
        stepping->source = SOURCE_CONSTANT;
    if (request->pusher.given)
        stepping->pusher = request->pusher.value;
    if (request->window.given)
        stepping->window_speed = request->window.value;
    if (request->dt.given || request->courant.given) {
        stepping->dt = request->dt.given ? quantity_si(request->dt, state->grid.wavelength)
                                         : request->courant.value * crossing;
    } else if (stepping->dt == 0) {
        stepping->dt = timestep_default(state);
        note("the time step is %.4g fs (--courant %.4g)", 1e15 * stepping->dt, stepping->dt / crossing);
    }
}

static Status count_steps(int64_t *count, const State *state, const Request *request)
{
    double end = quantity_si(request->until, state->grid.wavelength);
    double wanted =
        request->steps.given ? request->steps.value : round((end - state->time) / state->stepping.dt);
    REQUIRE(wanted >= 0, "--until %.6g fs is past: the state is at %.6g fs", 1e15 * end, 1e15 * state->time);
    REQUIRE(wanted + (double)state->step <= INT_MAX, "%.3g steps are too many; check the units", wanted);
    *count = (int64_t)wanted;
    return STATUS_OK;
}

/* Whether a step is the nearest one to a multiple of `interval` steps. */
static bool frame_is_due(int64_t step, double interval)
{
    return interval > 0 &&
           (interval <= 1 || round(round((double)step / interval) * interval) == (double)step);
}

static Status advance(Simulation *simulation, Frame *frame, int64_t count, const Request *request,
                      Output *output)
{
    const State *state = &frame->state;
    double interval = request->every.given
                          ? quantity_si(request->every, state->grid.wavelength) / state->stepping.dt
                          : request->every_steps.value;
    SCOPED(progress_clear) Progress progress = progress_start(count);
    for (int64_t done = 0;; progress_update(&progress, ++done)) {
        if (done == count || frame_is_due(done, interval)) {
            progress_clear(&progress);
            TRY(step_check_finite(state));
            TRY(frame_write(frame, output));
        }
        if (done == count)
            return STATUS_OK;
        TRY(step_advance(simulation));
    }
}

Status IN_PRECISION(run)(const Request *request, Dataset *dataset, Output *output)
{
    SCOPED(frame_free) Frame frame = {0};
    State *state = &frame.state;
    TRY(status_within(request->input_name, frame_read(&frame, dataset)));
    dataset_close(dataset);
    TRY(state_require_whole(state));
    TRY(frame_add_history(&frame, request->command_line));
    apply_settings(state, request);
    if (request->supersample.given)
        TRY(state_set_supersampling(state, request->supersample.value));

    SCOPED(simulation_free) Simulation simulation = {0};
    int64_t count = 0;
    TRY(simulation_create(&simulation, state));
    TRY(count_steps(&count, state, request));
    double loaded = state_plasma_frequency(state, false), duration = (double)count * state->stepping.dt;
    if (state_plasma_frequency(state, true) > loaded)
        advise_on_plasma(state);
    advise_on_run(state, duration);
    if (simulation.propagator.echo > 1e-5)
        warn("at this time step the absorbing layers must be weak, and return %.1g of a wave; use a smaller "
             "step, a higher order or thicker layers",
             simulation.propagator.echo);
    TRY(output_begin(output)); /* a name that cannot be written shows now, not after the run */
    TRY(advance(&simulation, &frame, count, request, output));
    /* A profile shows its peak only as it is loaded. */
    if (state_plasma_frequency(state, false) > 1.1 * loaded) {
        advise_on_plasma(state);
        advise_on_run(state, duration);
    }
    if (request->timings)
        timings_report(&simulation, count);
    return STATUS_OK;
}
