#include "tools/step/run.h"

#include "libcore/backend/gpu/backend.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/step/timestep.h"
#include "tools/cli/advice.h"
#include "tools/step/antenna_advice.h"
#include "tools/step/gauss_check.h"
#include "tools/step/loop.h"
#include "tools/step/timings.h"

#include <limits.h>
#include <omp.h>

static void apply_settings(State *state, const Request *request)
{
    Stepping *stepping = &state->stepping;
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
}

static Status choose_time_step(State *state, const Request *request)
{
    Stepping *stepping = &state->stepping;
    double crossing = state->grid.axis[Z].spacing / SPEED_OF_LIGHT;
    bool given = request->dt.given || request->courant.given;
    if (given)
        stepping->dt = request->dt.given ? quantity_si(request->dt, state->grid.wavelength)
                                         : request->courant.value * crossing;
    double longest = stepping->dt > 0 ? stepping->dt : timestep_default(state);
    TRY(timestep_look_ahead(state, request->steps.given
                                       ? request->steps.value * longest
                                       : quantity_si(request->until, state->grid.wavelength) - state->time));
    if (stepping->dt == 0) {
        stepping->dt = timestep_default(state);
        note("the time step is %.4g fs (--courant %.4g)", 1e15 * stepping->dt, stepping->dt / crossing);
    } else if (!given && timestep_fails_ahead(state)) {
        stepping->dt = timestep_default(state);
        warn("the stored time step is unstable in the plasma ahead, so it is now %.4g fs (--courant %.4g)",
             1e15 * stepping->dt, stepping->dt / crossing);
    }
    return STATUS_OK;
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

Status IN_PRECISION(run)(char **stopped, const Request *request, Dataset *dataset, Output *output)
{
    SCOPED(frame_free) Frame frame = {0};
    State *state = &frame.state;
    double began = omp_get_wtime();
    TRY(status_within(request->input_name, frame_read(&frame, dataset)));
    const Stop stop = stop_watch(
        output->comm, request->walltime.given ? request->started + request->walltime.value : INFINITY,
        2 * (omp_get_wtime() - began));
    dataset_close(dataset);
    TRY(state_require_whole(state));
    TRY(frame_add_history(&frame, request->command_line));
    apply_settings(state, request);
    TRY(choose_time_step(state, request));
    if (request->supersample.given)
        TRY(state_set_supersampling(state, request->supersample.value));

    const Backend backend = request->gpu ? gpu_backend(request->gpu) : cpu_backend;
    SCOPED(resident_free) ResidentState resident = {0};
    SCOPED(simulation_free) Simulation simulation = {0};
    int64_t count = 0;
    TRY(count_steps(&count, state, request));
    double loaded = state_plasma_frequency(state, false), duration = (double)count * state->stepping.dt;
    TRY(gauss_check(state));
    TRY(advise_on_antennas(state));
    TRY(resident_create(&resident, state, &backend));
    TRY(simulation_create(&simulation, resident.state, duration));
    simulation.timer.synchronises = request->timings;
    if (state_plasma_frequency(state, true) > loaded)
        advise_on_plasma(state);
    advise_on_run(state, duration);
    if (simulation.propagator.echo > 1e-5)
        warn("at this time step the absorbing layers must be weak, and return %.1g of a wave; use a smaller "
             "step, a higher order or thicker layers",
             simulation.propagator.echo);
    SCOPED(recorder_free) Recorder recorder = {0};
    TRY(recorder_create(&recorder, &frame, &resident, request, output, count));
    const Traffic before = output->comm ? output->comm->traffic : (Traffic){0};
    TRY(loop_run(stopped, &simulation, &recorder, stop));
    advise_on_loading(state);
    if (state_plasma_frequency(state, false) > 1.1 * loaded) {
        advise_on_plasma(state);
        advise_on_run(state, duration);
    }
    if (request->timings)
        timings_report(&simulation, state->step - recorder.first_step, before);
    return STATUS_OK;
}
