#include "formats/openpmd/write.h"
#include "libcore/base/memory.h"
#include "tools/cli/help.h"
#include "tools/cli/run.h"

#include <stdlib.h>
#include <string.h>

static bool half;

static const Option options[] = {
    {"half", NULL,
     "Write only the simulated side of a mirror at x = 0 or y = 0. Default: the whole box, with the mirror "
     "image.",
     .flag = &half},
    {0},
};

static const Tool tool = {
    "pic-export", "Write each frame to an openPMD file. The step replaces `%T` in the name given to `-o`.",
    FILES, "pic-export wake/*.nc -o 'openpmd/data%T.h5'", .options = options};

/* The name of -o, cut at its %T or %08T. */
static struct {
    const char *whole, *base, *rest;
    int stem, digits;
} pattern;

static int64_t *steps;
static int step_count;

static void parse_pattern(const char *name)
{
    const char *slash = name ? strrchr(name, '/') : NULL;
    pattern.whole = name;
    pattern.base = slash ? slash + 1 : name;
    for (const char *mark = name ? strchr(pattern.base, '%') : NULL; mark; mark = strchr(mark + 1, '%')) {
        size_t width = strspn(mark + 1, "0123456789");
        if (width <= 3 && mark[width + 1] == 'T' && !output_is_numbered(&(Output){.name = name})) {
            pattern.stem = (int)(mark - name);
            pattern.digits = (int)strtol(mark + 1, NULL, 10);
            pattern.rest = mark + width + 2;
            return;
        }
    }
    usage_error("give -o a file name with %%T, and no %%d, for the step, as in -o 'openpmd/data%%T.h5'");
}

static Status claim_step(int64_t step)
{
    for (int n = 0; n < step_count; n++)
        REQUIRE(steps[n] != step,
                "two frames have the step %lld, and one would replace the other; export them apart",
                (long long)step);
    TRY(RESIZE(steps, step_count + 1));
    steps[step_count++] = step;
    return STATUS_OK;
}

static Status write_file(Output *output, const Frame *frame)
{
    Mirrors mirrors = half ? 0 : grid_mirrors(&frame->state.grid);
    if (!openpmd_ids_fit(&frame->state, mirrors))
        warn("the state has ids outside 0 to 1e14, so the exported ids may repeat between species or mirror "
             "images");
    TRY(output_begin(output));
    REQUIRE(output->temporary, "cannot write %s: it is not a regular file", output->path);
    const Series series = {pattern.base, expic_version, frame->history};
    TRY(status_within(output->path, openpmd_write(output->temporary, &frame->state, mirrors, &series)));
    return output_end(output);
}

static Status export_frame(Frame *frame, Output *unused)
{
    (void)unused;
    REQUIRE(!half || grid_mirrors(&frame->state.grid),
            "--half needs a state with a mirror at x = 0 or y = 0");
    TRY(claim_step(frame->state.step));
    OWNED char *name = NULL;
    TRY(text_print(&name, "%.*s%0*lld%s", pattern.stem, pattern.whole, pattern.digits,
                   (long long)frame->state.step, pattern.rest));
    Output output = {.name = name};
    return output_close(&output, write_file(&output, frame));
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    parse_pattern(command.output);
    int status = run_report(&command, BINARY, export_frame);
    free(steps);
    return status;
}
