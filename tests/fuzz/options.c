/* A command line, with a line for each argument, for a tool that has every kind of option. */
#include "tests/fuzz/fuzz.h"
#include "tools/cli/command.h"
#include "tools/cli/cut.h"
#include "tools/cli/species.h"

#include <getopt.h>
#include <setjmp.h>
#include <string.h>

enum { MAX_ARGUMENTS = 64 };

static jmp_buf ended;
static bool parsing;

/* The linker sends every call of exit here. */
_Noreturn void __real_exit(int status); // NOLINT(bugprone-reserved-identifier)
_Noreturn void __wrap_exit(int status)  // NOLINT(bugprone-reserved-identifier)
{
    if (parsing)
        longjmp(ended, 1);
    __real_exit(status);
}

static void parse(int count, char **arguments)
{
    CutOptions cut = {0};
    Kind kind = {0};
    Quantity speed = {0};
    Integer steps = {0}, state = {0};
    bool flag = false;
    const Option options[] = {
        CUT_OPTIONS(cut),
        KIND_OPTIONS(kind, "any"),
        {"window", "V/C", "Optional.", .implied = "1", .quantity = &speed, NUMBER},
        {"supersample", "on|off", "Optional.", .implied = "on", .integer = &state, .choices = switch_names},
        {"steps", "N", "Whole.", .integer = &steps, 0, 1000},
        {"timings", NULL, "A flag.", .flag = &flag},
        {0},
    };
    optind = 0; /* which makes getopt forget the last line */
    (void)getopt(1, arguments, "-:");
    command_parse(&(Tool){"tool", "A tool.", "[FILE]...", "tool", .options = options}, count, arguments);
    cut_options_parse(&cut);
    kind_check(&kind);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    OWNED char *text = strndup((const char *)data, size);
    char *arguments[MAX_ARGUMENTS + 1] = {"tool"}, *rest = text;
    int count = 1;
    while (rest && count < MAX_ARGUMENTS)
        arguments[count++] = strsep(&rest, "\n");
    parsing = true;
    if (setjmp(ended) == 0)
        parse(count, arguments);
    parsing = false;
    return 0;
}
