#include "formats/table/write.h"
#include "libcore/analysis/compare.h"
#include "libcore/base/memory.h"
#include "tools/cli/run.h"

#include <string.h>

static Quantity tolerance;

static const Option options[] = {
    {"tolerance", "NUMBER", "The largest relative difference that counts as equal. Default: 0.",
     .quantity = &tolerance, NUMBER},
    {0},
};

static const Tool tool = {"pic-diff",
                          "Compare two states, or two streams frame by frame. Exit with 1 if they differ.",
                          "FILE FILE", "pic-diff --tolerance 1e-10 split.nc whole.nc", .options = options};

typedef struct {
    Output *output;
    int frame, differences;
    Status status;
} Findings;

static void record(void *context, const char *owner, const char *name, double difference)
{
    static const Column columns[] = {{"frame", "1"}, {"variable", "name"}, {"difference", "1"}};
    Findings *findings = context;
    if (difference <= tolerance.value)
        return;
    findings->differences++;
    Table table;
    status_keep(&findings->status, table_begin(&table, findings->output, columns, LENGTH(columns)));
    if (!findings->status.error)
        fprintf(findings->output->file, "%d\t%s%s%s\t%.17g\n", findings->frame, owner ? owner : "",
                owner ? "_" : "", name, difference);
}

static Status compare(const Command *command, Findings *findings)
{
    SCOPED(input_close) Input first = {.paths = command->files, .path_count = 1};
    SCOPED(input_close) Input second = {.paths = command->files + 1, .path_count = 1};
    for (;; findings->frame++) {
        SCOPED(frame_free) Frame a = {0}, b = {0};
        bool in_first, in_second;
        TRY(read_next_frame(&a, &first, &in_first));
        TRY(read_next_frame(&b, &second, &in_second));
        if (in_first && in_second)
            TRY(compare_states(&(Comparison){record, findings}, &a.state, &b.state));
        else if (in_first || in_second)
            record(findings, NULL, "frame", INFINITY);
        TRY(findings->status);
        if (!in_first || !in_second)
            break;
    }
    TRY(output_begin(findings->output));
    return output_end(findings->output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    if (command.file_count != 2 || (strcmp(command.files[0], "-") == 0 && strcmp(command.files[1], "-") == 0))
        usage_error("give two files to compare; one of them may be - for standard input");
    if (tolerance.value < 0)
        usage_error("--tolerance must be 0 or more");
    Output output = command_output(&command, TEXT);
    Findings findings = {.output = &output};
    int status = command_finish(&output, TEXT, compare(&command, &findings));
    if (status != EXIT_DONE || !findings.differences)
        return status;
    return exit_status(failure("%s and %s differ", command.files[0], command.files[1]));
}
