#include "tools/step/run.h"

#include "libcore/backend/gpu/backend.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/step/boost.h"
#include "libcore/step/timestep.h"
#include "tools/cli/advice.h"
#include "tools/step/antenna_advice.h"
#include "tools/step/boost.h"
#include "tools/step/gauss_check.h"
#include "tools/step/loop.h"
#include "tools/step/timings.h"
#include "tools/step/trapping_advice.h"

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

/* The laboratory's step at which the run ends. A boosted state stands for that of its next frame. */
static Status find_last_step(int64_t *last, const Frame *frame, const Request *request)
{
    const State *state = &frame->state;
    bool boosted = grid_is_boosted(&state->grid);
    int64_t step = boosted ? frame->collection.next : state->step;
    double time = boosted ? frame_time(state, step) : state->time,
           dt = boosted ? state->laboratory.dt : state->stepping.dt;
    double end = quantity_si(request->until, state->grid.wavelength);
    double wanted = request->steps.given
                        ? (double)(boosted ? frame->collection.origin - step : 0) + request->steps.value
                        : round((end - time) / dt);
    REQUIRE(wanted >= 0, "%s %.6g fs is past: the state is at %.6g fs",
            request->steps.given ? "the end at" : "--until",
            1e15 * (request->steps.given ? time + wanted * dt : end), 1e15 * time);
    REQUIRE(wanted + (double)step <= INT_MAX, "%.3g steps are too many; check the units", wanted);
    *last = step + (int64_t)wanted;
    return STATUS_OK;
}

/* Sets the state up for the run, and finds its end. */
static Status prepare(int64_t *last, Frame *frame, const Request *request)
{
    State *state = &frame->state;
    bool boosted = grid_is_boosted(&state->grid);
    TRY(boosted ? boost_check_restart(state, request) : STATUS_OK);
    apply_settings(state, request);
    TRY(boosted ? STATUS_OK : choose_time_step(state, request));
    if (request->supersample.given)
        TRY(state_set_supersampling(state, request->supersample.value));
    TRY(find_last_step(last, frame, request));
    if (boosted) {
        boost_set_horizon(state, frame_time(state, *last));
        return boost_check_solver(state);
    }
    TRY(gauss_check(state));
    return advise_on_antennas(state);
}

/* The grid and the time step of a boosted state stand for the laboratory's. */
static void advise_in_laboratory(const State *state, bool on_plasma, double duration)
{
    State seen = *state;
    if (grid_is_boosted(&state->grid)) {
        seen.grid.axis[Z] = state->laboratory.z;
        seen.stepping.dt = state->laboratory.dt;
    }
    if (on_plasma)
        advise_on_plasma(&seen);
    advise_on_run(&seen, duration);
}

Status IN_PRECISION(run)(char **stopped, const Request *request, Dataset *dataset, Output *output)
{
    SCOPED(frame_free) Frame frame = {0};
    State *state = &frame.state;
    double began = omp_get_wtime();
    TRY(status_within(request->input_name, frame_read_any(&frame, dataset)));
    const Stop stop = stop_watch(
        output->comm, request->walltime.given ? request->started + request->walltime.value : INFINITY,
        2 * (omp_get_wtime() - began));
    dataset_close(dataset);
    TRY(state_require_whole(state));
    TRY(frame_add_history(&frame, request->command_line));
    int64_t last = 0;
    TRY(prepare(&last, &frame, request));
    bool was_boosted = grid_is_boosted(&state->grid);
    double loaded = state_plasma_frequency(state, false);
    double duration = was_boosted ? frame_time(state, last) - frame_time(state, frame.collection.next)
                                  : (double)(last - state->step) * state->stepping.dt;
    TRY(was_boosted ? STATUS_OK : boost_apply(&frame, request, duration));

    const Backend backend = request->gpu ? gpu_backend(request->gpu) : cpu_backend;
    SCOPED(resident_free) ResidentState resident = {0};
    SCOPED(simulation_free) Simulation simulation = {0};
    TRY(resident_create(&resident, state, &backend));
    TRY(simulation_create(&simulation, resident.state,
                          grid_is_boosted(&state->grid)
                              ? (double)(frame_step(state, last, HIGH) - state->step) * state->stepping.dt
                              : duration));
    simulation.timer.synchronises = request->timings;
    advise_in_laboratory(state, state_plasma_frequency(state, true) > loaded, duration);
    if (simulation.propagator.echo > 1e-5)
        warn("at this time step the absorbing layers must be weak, and return %.1g of a wave; use a smaller "
             "step, a higher order or thicker layers",
             simulation.propagator.echo);
    SCOPED(recorder_free) Recorder recorder = {0};
    TRY(recorder_create(&recorder, &frame, &resident, request, output, last));
    const Traffic before = output->comm ? output->comm->traffic : (Traffic){0};
    TRY(loop_run(stopped, &simulation, &recorder, stop));
    advise_on_loading(state);
    if (state_plasma_frequency(state, false) > 1.1 * loaded)
        advise_in_laboratory(state, true, duration);
    if (!*stopped)
        advise_on_trapping(state);
    if (request->timings)
        timings_report(&simulation, state->step - recorder.first_step, before);
    simulation_free(&simulation);
    simulation = (Simulation){0};
    resident_free(&resident);
    return *stopped ? STATUS_OK : recorder_finish(&recorder);
}
