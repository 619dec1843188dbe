#include "tools/cli/message.h"

#include "libcore/base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static const char *tool = "expic";
static const Communicator *ranks;

void message_set_tool(const char *name)
{
    tool = name;
}

void message_set_comm(const Communicator *comm)
{
    ranks = comm;
}

static void report(const char *message)
{
    fprintf(stderr, "%s: %s\n", tool, message);
}

/* In one write, so that the messages of a pipeline do not interleave. */
static void say(const char *label, const char *format, va_list arguments)
{
    if (!comm_is_root(ranks))
        return;
    OWNED char *text = NULL;
    if (vasprintf(&text, format, arguments) < 0)
        text = NULL;
    fprintf(stderr, "%s: %s%s\n", tool, label, text ? text : format);
}

void note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
}

void warn(const char *format, ...)
{
    static const char *said[16];
    int slot = 0;
    while (slot < LENGTH(said) - 1 && said[slot] && said[slot] != format)
        slot++;
    if (said[slot] == format)
        return;
    said[slot] = format;
    va_list arguments;
    va_start(arguments, format);
    say("warning: ", format, arguments);
    va_end(arguments);
}

void usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
    exit(EXIT_USAGE);
}

void usage_check(const char *option, Status status)
{
    if (status.error)
        usage_error("--%s: %s", option, status.error);
}

int exit_status(Status status)
{
    if (!status.error)
        return EXIT_DONE;
    if (ranks)
        ranks->give_up(report, status.error);
    else
        report(status.error);
    status_free(&status);
    return EXIT_FAILED;
}
