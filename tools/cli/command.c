#include "tools/cli/command.h"

#include "libcore/base/cpu.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "tools/cli/help.h"
#include "tools/cli/launch.h"

#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { MAX_OPTIONS = 48, FIRST_CODE = 256 };

static Command command;
static bool wants_help, wants_version;

static const Option common_options[] = {
    {"output", "FILE",
     "Write to FILE instead of standard output. With `%d` or `%04d` in the name, each frame gets its own "
     "file.",
     .text = &command.output},
    {"help", NULL, "Show this help.", .flag = &wants_help},
    {"version", NULL, "Show the version.", .flag = &wants_version},
    {0},
};

typedef struct {
    const Option *option[MAX_OPTIONS];
    const char *name[MAX_OPTIONS + 1];
    struct option getopt[MAX_OPTIONS + 1];
    bool seen[MAX_OPTIONS];
    int count;
} Parser;

static void add_options(Parser *parser, const Option *option)
{
    for (; option && option->name; option++, parser->count++) {
        int argument = option->flag ? no_argument : option->implied ? optional_argument : required_argument;
        parser->option[parser->count] = option;
        parser->name[parser->count] = option->name;
        parser->getopt[parser->count] =
            (struct option){option->name, argument, NULL, FIRST_CODE + parser->count};
    }
}

static Status store(const Option *option, const char *value)
{
    if (option->flag) {
        *option->flag = true;
    } else if (option->text) {
        REQUIRE(*value, "the value is empty");
        *option->text = value;
    } else if (option->quantity) {
        TRY(quantity_parse(option->quantity, value, option->measure));
        REQUIRE(!option->positive || option->quantity->value > 0, "'%s' must be above 0", value);
    } else {
        option->integer->given = true;
        return option->choices ? name_find(&option->integer->value, "choice", value, option->choices)
                               : integer_parse(&option->integer->value, value, option->least, option->most);
    }
    return STATUS_OK;
}

/* The option that a word stands for: by what papers and other codes call it, or else by its spelling. */
static const char *likely_option(const Parser *parser, const char *word)
{
    static const char *const synonyms[][2] = {
        {"w0", "waist"},    {"tau", "duration"}, {"lambda", "wavelength"}, {"lambda0", "wavelength"},
        {"cep", "phase"},   {"gdd", "chirp"},    {"n0", "density"},        {"ne", "density"},
        {"cfl", "courant"}, {"tmax", "until"},   {"pml", "layer"}};
    for (int n = 0; n < LENGTH(synonyms); n++)
        if (strcasecmp(word, synonyms[n][0]) == 0 && name_index(synonyms[n][1], parser->name) >= 0)
            return synonyms[n][1];
    return name_nearest(word, parser->name);
}

/* getopt_long takes any unique beginning of a name. A script must not come to mean something else, or fail,
 * when an option is added, so only whole names pass here. */
static int identify(const Parser *parser, const Tool *tool, const char *argument, int code)
{
    if (argument[1] != '-' && code == 'o')
        return name_index("output", parser->name);
    if (argument[1] != '-' && code == 'h' && !argument[2])
        return name_index("help", parser->name);
    const char *start = argument + strspn(argument, "-");
    Word name;
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    int index = start == argument + 2 ? name_index(name, parser->name) : -1;
    if (code == ':' && (index >= 0 || strcmp(argument, "-o") == 0))
        usage_error("%s needs a value", argument);
    if (index >= 0 && code == '?')
        usage_error("--%s takes no value", name);
    if (index >= 0)
        return index;
    const char *nearest = likely_option(parser, name);
    if (nearest)
        usage_error("unknown option '%.*s'; did you mean --%s?", (int)strcspn(argument, "="), argument,
                    nearest);
    usage_error("unknown option '%s'; see %s --help", argument, tool->name);
}

static Status append_quoted(char **line, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/%@^";
    if (*word && !word[strspn(word, plain)])
        return text_print(line, "%s %s", *line, word);
    TRY(text_print(line, "%s '", *line));
    for (const char *quote; (quote = strchr(word, '\'')); word = quote + 1)
        TRY(text_print(line, "%s%.*s'\\''", *line, (int)(quote - word), word));
    return text_print(line, "%s%s'", *line, word);
}

static Status start(const Tool *tool, int argc, char **argv)
{
    static char *line, **files;
    message_set_tool(tool->name);
    signal(SIGPIPE, SIG_DFL); /* a closed pipe ends the tool quietly, whatever the caller has set */
    signal(SIGXFSZ, SIG_IGN); /* a file that grows too large is a failed write */
    TRY(cpu_prepare());
    free(files);
    wants_help = wants_version = false;
    TRY(text_print(&line, "%s", tool->name));
    for (int i = 1; i < argc; i++)
        TRY(append_quoted(&line, argv[i]));
    TRY(ALLOCATE(files, argc));
    command = (Command){.line = line, .files = files};
    return STATUS_OK;
}

static void add_file(const Tool *tool, char *path)
{
    if (!tool->operands)
        usage_error("unexpected argument '%s'; %s reads no file", path, tool->name);
    command.files[command.file_count++] = path;
}

/* An optional value after a space would be taken for a file. */
static bool is_value_for(const Option *option, const char *word)
{
    bool fits = option->choices ? name_index(word, option->choices) >= 0
                                : *word && !word[strspn(word, "0123456789.")];
    return fits && access(word, F_OK) != 0;
}

static void read_arguments(Parser *parser, const Tool *tool, int argc, char **argv)
{
    /* The leading '-' keeps the arguments in order, so `at` is the one just read. */
    for (int at = optind, code; (code = getopt_long(argc, argv, "-:ho:", parser->getopt, NULL)) != -1;
         at = optind) {
        if (code == 1) {
            add_file(tool, optarg);
            continue;
        }
        int index = identify(parser, tool, argv[at], code);
        const Option *option = parser->option[index];
        if (parser->seen[index])
            usage_error("--%s is given twice", option->name);
        parser->seen[index] = true;
        if (option->implied && !optarg && optind < argc && is_value_for(option, argv[optind]))
            usage_error("write --%s=%s, with the '='", option->name, argv[optind]);
        usage_check(option->name, store(option, optarg ? optarg : option->implied));
    }
    while (optind < argc)
        add_file(tool, argv[optind++]);
}

Command command_parse(const Tool *tool, int argc, char **argv)
{
    if (exit_status(start(tool, argc, argv)) != EXIT_DONE)
        exit(EXIT_FAILED);
    command.comm = tool->splits ? launch_join(tool->name, argc, argv) : NULL;
    Parser parser = {0};
    add_options(&parser, tool->options);
    add_options(&parser, common_options);
    if (argc == 2 && strcmp(argv[1], "--help=markdown") == 0)
        help_markdown(tool);
    read_arguments(&parser, tool, argc, argv);
    if (wants_help)
        help_text(tool, common_options);
    if (wants_version)
        help_version(tool);
    for (int i = 0; i < parser.count; i++)
        if (parser.option[i]->required && !parser.seen[i])
            usage_error("--%s %s is needed; see %s --help", parser.name[i], parser.option[i]->value,
                        tool->name);
    return command;
}
