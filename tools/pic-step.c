#include "tools/cli/run.h"
#include "tools/step/run.h"

#include <limits.h>

static Request request;

static const Option options[] = {
    {"steps", "N", "Take N steps. Give this or `--until`.", .integer = &request.steps, 0, INT_MAX},
    {"until", "TIME", "Go on to the step nearest this time, counted from the start of the first run.",
     .quantity = &request.until, TIME},
    {"dt", "TIME", "The time step (a safe one, which is reported).", .quantity = &request.dt, TIME,
     .positive = true},
    {"courant", "NUMBER", "The time step as c·dt/dz.", .quantity = &request.courant, NUMBER,
     .positive = true},
    {"every", "TIME", "Write the first frame, one at each such interval, and the last (only the last).",
     .quantity = &request.every, TIME, .positive = true},
    {"every-steps", "N", "The same, every N steps.", .integer = &request.every_steps, 1, INT_MAX},
    {"window", "V/C",
     "Move the box along z at the speed of light, or at this share of it. `--window=0` stops it.",
     .implied = "1", .quantity = &request.window, NUMBER},
    {"propagator", "NAME",
     "`taylor:N` with N = 4, 8 (default), 9, 12 or 16; `split:N` with N = 4, 6 or 8; or `psatd`.",
     .integer = &request.propagator, .choices = method_names},
    {"source", "RULE",
     "How the current is spread over a step: `merged` (default), `midpoint`, `trapezoid` or `constant`.",
     .integer = &request.source, .choices = source_names},
    {"pusher", "NAME",
     "`higuera-cary` (default), `boris`, or `boris2`, `boris4` or `boris8`, which turn in that many parts.",
     .integer = &request.pusher, .choices = pusher_names},
    {"supersample", "on|off", "Let the particles gather from a grid twice as fine (off).", .implied = "on",
     .integer = &request.supersample, .choices = switch_names},
    {"substeps", "N",
     "Move the particles N times in each step of the fields (1). More than one implies `--source constant`.",
     .integer = &request.substeps, 1, MAX_SUBSTEPS},
    {"precision", "double|single", "That of the fields and particles during the run (`double`).",
     .integer = &request.precision, .choices = precision_names},
    {"timings", NULL, "Report on standard error where the time went, and the peak memory.",
     .flag = &request.timings},
    {0},
};

static const Tool tool = {"pic-step", "Advance the last frame of the input. The settings stay in the state.",
                          FILES, "pic-step --window --until 160um --every 20um start.nc -o 'wake/%04d.nc'",
                          options};

static Status run(const Command *command, Output *output)
{
    SCOPED(input_close) Input input = command_input(command);
    SCOPED(dataset_close) Dataset dataset = {0};
    TRY(input_open_last(&input, &dataset));
    request.command_line = command->line;
    request.input_name = input.name;
    Precision stored = frame_precision(&dataset, PRECISION_DOUBLE);
    bool single = (request.precision.given ? (Precision)request.precision.value : stored) == PRECISION_SINGLE;
    return (single ? run_in_single : run_in_double)(&request, &dataset, output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    if (request.steps.given == request.until.given)
        usage_error("give exactly one of --steps and --until");
    if (request.dt.given && request.courant.given)
        usage_error("give only one of --dt and --courant");
    if (request.every.given && request.every_steps.given)
        usage_error("give only one of --every and --every-steps");
    if (request.window.value < 0 || request.window.value > 1)
        usage_error("--window: the speed must be from 0 to 1, in units of c");
    Output output = command_output(&command, BINARY);
    return command_finish(&output, BINARY, run(&command, &output));
}
