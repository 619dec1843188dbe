#include "tools/step/progress.h"

#include <omp.h>
#include <stdio.h>
#include <unistd.h>

Progress progress_start(int64_t steps, bool wanted)
{
    double now = omp_get_wtime();
    return (Progress){
        .enabled = wanted && isatty(STDERR_FILENO), .steps = steps, .start = now, .last_shown = now};
}

void progress_update(Progress *progress, int64_t done)
{
    const double interval = 0.25;
    double now = omp_get_wtime();
    if (!progress->enabled || now - progress->last_shown < interval)
        return;
    double share = (double)done / (double)progress->steps;
    long left = (long)((now - progress->start) * (1 - share) / share + 0.5);
    fprintf(stderr, "\rpic-step: step %lld of %lld (%.0f%%), %ld:%02ld:%02ld left\033[K", (long long)done,
            (long long)progress->steps, 100 * share, left / 3600, left / 60 % 60, left % 60);
    progress->last_shown = now;
    progress->showing = true;
}

void progress_clear(Progress *progress)
{
    if (progress->showing)
        fputs("\r\033[K", stderr);
    progress->showing = false;
}
