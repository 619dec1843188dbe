#include "libcore/analysis/particle_filter.h"
#include "libcore/backend/gpu/kernels.h"
#include "libcore/base/memory.h"
#include "libcore/step/boost.h"
#include "tools/cli/module.h"
#include "tools/cli/run.h"
#include "tools/step/run.h"

#include <limits.h>
#include <omp.h>
#include <signal.h>
#include <string.h>

static Request request;
static Integer on_gpu;
static const char *boost;
static const char *const device_names[] = {"cpu", "cuda", NULL};

static const Option options[] = {
    {"steps", "N", "Take N steps. Give either this or `--until`.", .integer = &request.steps, 0, INT_MAX},
    {"until", "TIME", "Run to the step nearest this time, which counts from the start of the first run.",
     .quantity = &request.until, TIME},
    {"dt", "TIME", "The time step. Default: that of the state, or else a stable one, which is reported.",
     .quantity = &request.dt, TIME, .positive = true},
    {"courant", "NUMBER", "The time step, given as c·dt/dz.", .quantity = &request.courant, NUMBER,
     .positive = true},
    {"every", "TIME",
     "Write a frame at this interval, as well as the first and the last. Default: the last frame only.",
     .quantity = &request.every, TIME, .positive = true},
    {"every-steps", "N", "Like `--every`, with an interval of N steps.", .integer = &request.every_steps, 1,
     INT_MAX},
    CUT_OPTIONS(request.cut),
    {"checkpoint", "FILE",
     "Also write the whole state here when the run ends, is stopped or fails. Each checkpoint replaces the "
     "last, unless FILE has a `%d`.",
     .text = &request.checkpoint},
    {"checkpoint-every", "TIME", "Also write the checkpoint at this interval.",
     .quantity = &request.checkpoint_every, TIME, .positive = true},
    {"checkpoint-steps", "N", "Also write the checkpoint every N steps.",
     .integer = &request.checkpoint_steps, 1, INT_MAX},
    {"max-walltime", "TIME",
     "Stop with a whole state before this much wall time has passed, as in `12h` or `1-12:00:00`.",
     .quantity = &request.walltime, WALL_TIME, .positive = true},
    {"backup-every", "TIME",
     "The wall time between temporary backups, from which the last good state is recovered after an error. "
     "`0` takes none. Default: 30 s, or 100 times as long as a backup takes if that is more.",
     .quantity = &request.backup_every, WALL_TIME},
    {"continue", NULL,
     "For a restart: count the intervals and the frame numbers from step 0, as an unbroken run does.",
     .flag = &request.continues},
    {"window", "V/C",
     "Move the box along z at the speed of light, or at this fraction of it. `--window=0` stops it.",
     .implied = "1", .quantity = &request.window, NUMBER},
    {"boost", "GAMMA|auto",
     "Run in a frame that is boosted along +z, which is up to 2γ² times faster. All other options, and the "
     "frames, "
     "stay in the laboratory. `auto` picks γ, and 1 is no boost.",
     .text = &boost},
    {"propagator", "NAME",
     "The field solver: `taylor:N` with N = 4, 8, 9, 12 or 16; `split:N` with N = 4, 6 or 8; or `psatd`. "
     "Default: `taylor:8`.",
     .integer = &request.propagator, .choices = method_names},
    {"source", "RULE",
     "How the current is spread over a step: `merged`, `midpoint`, `trapezoid` or `constant`. Default: "
     "`merged`.",
     .integer = &request.source, .choices = source_names},
    {"pusher", "NAME",
     "The particle pusher: `higuera-cary`, `boris`, or `boris2`, `boris4` or `boris8`, which split the "
     "rotation into that many parts. Default: `higuera-cary`.",
     .integer = &request.pusher, .choices = pusher_names},
    {"supersample", "on|off",
     "Gather the particles' fields from a grid that is twice as fine. Default: `off`.", .implied = "on",
     .integer = &request.supersample, .choices = switch_names},
    {"substeps", "N",
     "Push the particles N times in each step of the fields. More than one implies `--source constant`. "
     "Default: 1.",
     .integer = &request.substeps, 1, MAX_SUBSTEPS},
    {"precision", "double|single",
     "The precision of the fields and particles during the run. Default: `double`.",
     .integer = &request.precision, .choices = precision_names},
    {"device", "cpu|cuda", "Run on the CPU or on a GPU. This is not stored in the state. Default: `cpu`.",
     .integer = &on_gpu, .choices = device_names},
    {"timings", NULL, "Report the wall time of each phase and the peak memory, on standard error.",
     .flag = &request.timings},
    {0},
};

static const Tool tool = {
    "pic-step",
    "Advance the last frame of the input in time. The settings are stored in the state.",
    FILES,
    "pic-step --window --until 160um --every 20um start.nc -o 'wake/%04d.nc'",
    .options = options,
    .splits = true};

static Status open_device(const Communicator *comm, bool single)
{
    GpuOpen *open = NULL;
    if (!on_gpu.value)
        return STATUS_OK;
    TRY(module_load(
        &open, (Module){single ? "cuda-single.so" : "cuda-double.so", "expic_device_open", .needs = "CUDA"}));
    const char *fault = open(&request.gpu, comm ? comm->turn : 0);
    REQUIRE(!fault, "there is no GPU for --device cuda: %s", fault);
    return STATUS_OK;
}

static Status run(char **stopped, const Command *command, Output *output)
{
    TRY(open_device(command->comm, false)); /* a missing one shows before the input is waited for */
    SCOPED(input_close) Input input = command_input(command);
    SCOPED(dataset_close) Dataset dataset = {0};
    TRY(input_open_last(&input, &dataset));
    request.command_line = command->line;
    request.input_name = input.name;
    const char *last = command->file_count ? command->files[command->file_count - 1] : "-";
    request.input_path = dataset.image || strcmp(last, "-") == 0 ? NULL : last;
    Precision stored = frame_precision(&dataset, PRECISION_DOUBLE);
    bool single = (request.precision.given ? (Precision)request.precision.value : stored) == PRECISION_SINGLE;
    if (single)
        TRY(open_device(command->comm, true));
    return (single ? run_in_single : run_in_double)(stopped, &request, &dataset, output);
}

static void check_checkpoints(const Command *command)
{
    if (request.checkpoint_every.given && request.checkpoint_steps.given)
        usage_error("give only one of --checkpoint-every and --checkpoint-steps");
    bool repeats = request.checkpoint_every.given || request.checkpoint_steps.given;
    if (repeats && !request.checkpoint)
        usage_error("an interval for checkpoints needs --checkpoint FILE");
    if (request.checkpoint && (strcmp(request.checkpoint, "-") == 0 ||
                               (command->output && strcmp(request.checkpoint, command->output) == 0)))
        usage_error("--checkpoint needs a file of its own");
    if (request.continues && !repeats && !request.every.given && !request.every_steps.given)
        usage_error("--continue cannot apply without an interval, such as --every");
}

static void parse_boost(void)
{
    request.picks_boost = boost && strcmp(boost, "auto") == 0;
    if (!boost || request.picks_boost)
        return;
    usage_check("boost", quantity_parse(&request.boost, boost, NUMBER));
    if (request.boost.value != 1 &&
        !(request.boost.value >= least_boost && request.boost.value <= highest_boost))
        usage_error("--boost: γ must be from %g to %g, or 1 for no boost, or auto", least_boost,
                    highest_boost);
}

/* A reader that has gone is then a failed write, and ends the tool only once the checkpoint is written. */
static void defer_broken_pipe(bool defers)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    pthread_sigmask(defers ? SIG_BLOCK : SIG_UNBLOCK, &signals, NULL);
}

int main(int argc, char **argv)
{
    request.started = omp_get_wtime();
    Command command = command_parse(&tool, argc, argv);
    check_checkpoints(&command);
    parse_boost();
    cut_options_parse(&request.cut);
    if (request.cut.where)
        usage_check("where", formula_check(request.cut.where, particle_variables));
    if (request.steps.given == request.until.given)
        usage_error("give exactly one of --steps and --until");
    if (request.dt.given && request.courant.given)
        usage_error("give only one of --dt and --courant");
    if (request.every.given && request.every_steps.given)
        usage_error("give only one of --every and --every-steps");
    if (request.window.value < 0 || request.window.value > 1)
        usage_error("--window: the speed must be from 0 to 1, in units of c");
    if (request.backup_every.value < 0)
        usage_error("--backup-every: the time must be 0 or more");
    Output output = command_output(&command, BINARY);
    OWNED char *stopped = NULL;
    if (request.checkpoint)
        defer_broken_pipe(true);
    int status = command_finish(&output, BINARY, run(&stopped, &command, &output));
    defer_broken_pipe(false);
    if (status != EXIT_DONE || !stopped)
        return status;
    note("%s", stopped);
    return EXIT_STOPPED;
}
