#include "tools/cli/run.h"

#include <unistd.h>

Input command_input(const Command *command)
{
    return (Input){.paths = command->files, .path_count = command->file_count, .comm = command->comm};
}

Output command_output(const Command *command, Content content)
{
    Output output = {.name = command->output, .comm = command->comm};
    if (command->comm && content == TEXT)
        usage_error("ranks cannot share a table; cut a slice with them, and tabulate that without mpirun");
    if (command->comm && output_is_standard(&output))
        usage_error("ranks cannot write to a pipe; give -o FILE");
    if (content == BINARY && output_is_standard(&output) && isatty(STDOUT_FILENO))
        usage_error(
            "the output is binary and would go to the terminal; pipe it to another tool, or give -o FILE");
    return output;
}

int command_finish(Output *output, Content content, Status status)
{
    if (content == BINARY && !status.error && output->temporary && output->frames > 1)
        warn("%s holds %d frames, and other programs see only the first; put %%04d in the name for a file "
             "each",
             output->name, output->frames);
    return exit_status(output_close(output, status));
}

static Status read_next(Frame *frame, Input *input, bool *found, bool takes_boosted)
{
    TRY(input_advance(input, found));
    if (!*found)
        return STATUS_OK;
    SCOPED(dataset_close) Dataset dataset = {0};
    TRY(input_open_frame(input, &dataset));
    return status_within(input->name, (takes_boosted ? frame_read_any : frame_read)(frame, &dataset));
}

Status read_next_frame(Frame *frame, Input *input, bool *found)
{
    return read_next(frame, input, found, false);
}

Status read_last_frame(Frame *frame, Input *input)
{
    SCOPED(dataset_close) Dataset dataset = {0};
    TRY(input_open_last(input, &dataset));
    return status_within(input->name, frame_read(frame, &dataset));
}

static Status each_frame(const Command *command, Output *output, Status (*change)(State *),
                         Status (*report)(Frame *, Output *))
{
    SCOPED(input_close) Input input = command_input(command);
    for (;;) {
        SCOPED(frame_free) Frame frame = {0};
        bool found;
        TRY(read_next(&frame, &input, &found, command->takes_boosted));
        if (!found)
            return STATUS_OK;
        if (change) {
            TRY(change(&frame.state));
            TRY(frame_add_history(&frame, command->line));
        }
        TRY(report(&frame, output));
    }
}

int run_filter(const Command *command, Status (*change)(State *))
{
    Output output = command_output(command, BINARY);
    return command_finish(&output, BINARY, each_frame(command, &output, change, frame_write));
}

int run_report(const Command *command, Content content, Status (*report)(Frame *, Output *))
{
    Output output = command_output(command, content);
    return command_finish(&output, content, each_frame(command, &output, NULL, report));
}
