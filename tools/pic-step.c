#include "libcore/base/constants.h"
#include "libcore/step/step.h"
#include "libcore/step/timestep.h"
#include "tools/cli/advice.h"
#include "tools/cli/progress.h"
#include "tools/cli/run.h"
#include "tools/cli/timings.h"

#include <limits.h>

static Quantity until, dt, courant, every, window;
static Integer steps, every_steps, propagator, source, pusher, supersample, substeps;
static bool timings;

static const Option options[] = {
    {"steps", "N", "Take N steps. Give this or `--until`.", .integer = &steps, 0, INT_MAX},
    {"until", "TIME", "Go on to the step nearest this time, counted from the start of the first run.",
     .quantity = &until, TIME},
    {"dt", "TIME", "The time step (a safe one, which is reported).", .quantity = &dt, TIME, .positive = true},
    {"courant", "NUMBER", "The time step as c·dt/dz.", .quantity = &courant, NUMBER, .positive = true},
    {"every", "TIME", "Write the first frame, one at each such interval, and the last (only the last).",
     .quantity = &every, TIME, .positive = true},
    {"every-steps", "N", "The same, every N steps.", .integer = &every_steps, 1, INT_MAX},
    {"window", "V/C",
     "Move the box along z at the speed of light, or at this share of it. `--window=0` stops it.",
     .implied = "1", .quantity = &window, NUMBER},
    {"propagator", "NAME",
     "`taylor:N` with N = 4, 8 (default), 9, 12 or 16; `split:N` with N = 4, 6 or 8; or `psatd`.",
     .integer = &propagator, .choices = method_names},
    {"source", "RULE",
     "How the current is spread over a step: `merged` (default), `midpoint`, `trapezoid` or `constant`.",
     .integer = &source, .choices = source_names},
    {"pusher", "NAME",
     "`higuera-cary` (default), `boris`, or `boris2`, `boris4` or `boris8`, which turn in that many parts.",
     .integer = &pusher, .choices = pusher_names},
    {"supersample", "on|off", "Let the particles gather from a grid twice as fine (off).", .implied = "on",
     .integer = &supersample, .choices = switch_names},
    {"substeps", "N",
     "Move the particles N times in each step of the fields (1). More than one implies `--source constant`.",
     .integer = &substeps, 1, MAX_SUBSTEPS},
    {"timings", NULL, "Report on standard error where the time went, and the peak memory.", .flag = &timings},
    {0},
};

static const Tool tool = {"pic-step", "Advance the last frame of the input. The settings stay in the state.",
                          FILES, "pic-step --window --until 160um --every 20um start.nc -o 'wake/%04d.nc'",
                          options};

static void apply_settings(State *state)
{
    Stepping *stepping = &state->stepping;
    double crossing = state->grid.axis[Z].spacing / SPEED_OF_LIGHT;
    if (propagator.given)
        stepping->method = propagator.value;
    if (source.given)
        stepping->source = source.value;
    if (substeps.given)
        stepping->substeps = substeps.value;
    if (stepping->substeps > 1 && !source.given)
        stepping->source = SOURCE_CONSTANT;
    if (pusher.given)
        stepping->pusher = pusher.value;
    if (window.given)
        stepping->window_speed = window.value;
    if (dt.given || courant.given) {
        stepping->dt = dt.given ? quantity_si(dt, state->grid.wavelength) : courant.value * crossing;
    } else if (stepping->dt == 0) {
        stepping->dt = timestep_default(state);
        note("the time step is %.4g fs (--courant %.4g)", 1e15 * stepping->dt, stepping->dt / crossing);
    }
}

static Status count_steps(int64_t *count, const State *state)
{
    double end = quantity_si(until, state->grid.wavelength);
    double wanted = steps.given ? steps.value : round((end - state->time) / state->stepping.dt);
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

static Status advance(Simulation *simulation, Frame *frame, int64_t count, Output *output)
{
    const State *state = &frame->state;
    double interval =
        every.given ? quantity_si(every, state->grid.wavelength) / state->stepping.dt : every_steps.value;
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

static Status run(const Command *command, Output *output)
{
    SCOPED(input_close) Input input = command_input(command);
    SCOPED(frame_free) Frame frame = {0};
    State *state = &frame.state;
    TRY(read_last_frame(&frame, &input));
    TRY(state_require_whole(state));
    TRY(frame_add_history(&frame, command->line));
    apply_settings(state);
    if (supersample.given)
        TRY(state_set_supersampling(state, supersample.value));

    SCOPED(simulation_free) Simulation simulation = {0};
    int64_t count = 0;
    TRY(simulation_create(&simulation, state));
    TRY(count_steps(&count, state));
    double loaded = state_plasma_frequency(state, false), duration = (double)count * state->stepping.dt;
    if (state_plasma_frequency(state, true) > loaded)
        advise_on_plasma(state);
    advise_on_run(state, duration);
    if (simulation.propagator.echo > 1e-5)
        warn("at this time step the absorbing layers must be weak, and return %.1g of a wave; use a smaller "
             "step, a "
             "higher order or thicker layers",
             simulation.propagator.echo);
    TRY(output_begin(output)); /* a name that cannot be written shows now, not after the run */
    TRY(advance(&simulation, &frame, count, output));
    if (state_plasma_frequency(state, false) >
        1.1 * loaded) { /* a profile shows its peak only as it is loaded */
        advise_on_plasma(state);
        advise_on_run(state, duration);
    }
    if (timings)
        timings_report(&simulation, count);
    return STATUS_OK;
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    if (steps.given == until.given)
        usage_error("give exactly one of --steps and --until");
    if (dt.given && courant.given)
        usage_error("give only one of --dt and --courant");
    if (every.given && every_steps.given)
        usage_error("give only one of --every and --every-steps");
    if (window.value < 0 || window.value > 1)
        usage_error("--window: the speed must be from 0 to 1, in units of c");
    Output output = command_output(&command, BINARY);
    return command_finish(&output, BINARY, run(&command, &output));
}
