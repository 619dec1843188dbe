/* A line of progress on standard error, if that is a terminal. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool enabled, showing;
    int64_t steps;
    double start, last_shown;
} Progress;

Progress progress_start(int64_t steps, bool wanted);
void progress_update(Progress *progress, int64_t done);

/* Wipes the line, to make way for other text. */
void progress_clear(Progress *progress);
