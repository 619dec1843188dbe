/* Messages on standard error, as "tool: text", and exit statuses. */
#pragma once

#include "libcore/parallel/communicator.h"

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_STOPPED = 3 };

void message_set_tool(const char *name);

/* From now on only rank 0 speaks, and a failure ends all ranks. */
void message_set_comm(const Communicator *comm);

PRINTF_LIKE(1) void note(const char *format, ...);

/* Says each warning once, however many frames give cause for it. */
PRINTF_LIKE(1) void warn(const char *format, ...);

PRINTF_LIKE(1) _Noreturn void usage_error(const char *format, ...);

/* Stops with a usage error about `option` if `status` is a failure. */
void usage_check(const char *option, Status status);

/* Reports a failure, and gives the status to exit with. */
int exit_status(Status status);
