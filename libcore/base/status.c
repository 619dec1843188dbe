#include "libcore/base/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static const char no_memory[] = "out of memory";

char *status_format(const char *format, ...)
{
    char *message = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&message, format, arguments);
    va_end(arguments);
    return length < 0 ? (char *)no_memory : message;
}

Status status_within(const char *context, Status status)
{
    if (!status.error)
        return status;
    Status longer = failure("%s: %s", context, status.error);
    status_free(&status);
    return longer;
}

void status_keep(Status *kept, Status status)
{
    if (!status.error)
        return;
#pragma omp critical(status_keep)
    if (kept->error)
        status_free(&status);
    else
        *kept = status;
}

void status_free(Status *status)
{
    if (status->error != no_memory)
        free(status->error);
    status->error = NULL;
}
