#include "tools/cli/cut.h"
#include "tools/cli/listing.h"
#include "tools/cli/run.h"
#include "tools/cli/whole.h"

#include <limits.h>
#include <string.h>

static CutOptions chosen;
static const char *frame_text;
static Integer precision;
static bool as_table, whole;

static const Option options[] = {
    {"frame", "N|last", "Keep only this frame of the input, counted from 0. Default: every frame.",
     .text = &frame_text},
    CUT_OPTIONS(chosen),
    {"precision", "double|single",
     "The precision in which fields and densities are stored. Default: that of the input.",
     .integer = &precision, .choices = precision_names},
    {"table", NULL, "Write a table instead of netCDF. `--where` can then select nodes as well.",
     .flag = &as_table},
    WHOLE_OPTION(whole),
    {0},
};

static const Tool tool = {"pic-slice",
                          "Keep a frame, some fields, a plane, a line, a point or chosen particles.",
                          FILES,
                          "pic-slice --keep Ex,By --at x=0 laser.nc -o axis.nc",
                          .options = options,
                          .splits = true};

static const char *command_line;

static Status report(Frame *frame, Output *output)
{
    Cut cut = cut_of(&chosen, frame->state.grid.wavelength);
    if (as_table)
        return list_cut(&frame->state, &cut, whole, output);
    TRY(frame_add_history(frame, command_line));
    cut.single = precision.value == PRECISION_SINGLE;
    if (precision.given && !cut.single)
        frame->state.slice.precision = PRECISION_DOUBLE;
    return cut_is_given(&chosen) || precision.given ? frame_write_cut(frame, &cut, output)
                                                    : frame_write(frame, output);
}

/* The rest of the input is passed over too, so that the stage before is not cut off. */
static Status report_one(const Command *command, int wanted, Output *output)
{
    SCOPED(input_close) Input input = command_input(command);
    for (int n = 0;; n++) {
        bool found = false;
        TRY(input_advance(&input, &found));
        REQUIRE(found || n > wanted, "there is no frame %d: the input has %d, counted from 0", wanted, n);
        if (!found)
            return STATUS_OK;
        SCOPED(dataset_close) Dataset dataset = {0};
        SCOPED(frame_free) Frame frame = {0};
        TRY(input_open_frame(&input, &dataset));
        if (n != wanted)
            continue;
        TRY(status_within(input.name, frame_read(&frame, &dataset)));
        TRY(report(&frame, output));
    }
}

static Status report_last(const Command *command, Output *output)
{
    SCOPED(input_close) Input input = command_input(command);
    SCOPED(frame_free) Frame frame = {0};
    TRY(read_last_frame(&frame, &input));
    return report(&frame, output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    command_line = command.line;
    cut_options_parse(&chosen);
    if (as_table && precision.given)
        usage_error("--precision cannot apply to a table");
    if (whole && !as_table)
        usage_error("--whole needs --table; a slice keeps the simulated side, and pic-plot draws it whole");
    if (!as_table && !frame_text && !precision.given && !cut_is_given(&chosen))
        usage_error(
            "say what to keep, with --frame, --keep, --at, --stride or --where, or ask for a --table");
    Content content = as_table ? TEXT : BINARY;
    if (!frame_text)
        return run_report(&command, content, report);
    int wanted = -1;
    if (strcmp(frame_text, "last") != 0)
        usage_check("frame", integer_parse(&wanted, frame_text, 0, INT_MAX - 1));
    Output output = command_output(&command, content);
    return command_finish(&output, content,
                          wanted < 0 ? report_last(&command, &output)
                                     : report_one(&command, wanted, &output));
}
