/* Errors as values: the library never prints and never exits. */
#pragma once

#include <stdbool.h>

/* Success, or a sentence for the user that says what is wrong and what to do. The holder owns it. */
typedef struct {
    char *error;
} Status;

#define STATUS_OK ((Status){0})

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* Returns from the calling function if `call` fails. */
#define TRY(call)              \
    do {                       \
        Status tried = (call); \
        if (tried.error)       \
            return tried;      \
    } while (0)

/* Fails with a message unless `condition` holds. */
#define REQUIRE(condition, ...)          \
    do {                                 \
        if (!(condition))                \
            return failure(__VA_ARGS__); \
    } while (0)

/* Hands a local variable to `release` when its scope ends, so that TRY and REQUIRE leak nothing. */
#define SCOPED(release) __attribute__((cleanup(release)))

PRINTF_LIKE(1) __attribute__((returns_nonnull)) char *status_format(const char *format, ...);

#define failure(...) ((Status){status_format(__VA_ARGS__)})

/* Puts "context: " before the message of a failure. */
Status status_within(const char *context, Status status);

/* Keeps the first failure of a loop in `*kept`. Threads may call it at once. */
void status_keep(Status *kept, Status status);

void status_free(Status *status);
