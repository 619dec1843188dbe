/* Sharing loops out among threads. */
#pragma once

#include <omp.h>

/* Makes a call on every thread if `worthwhile`, and else on this one. Its loops are marked `omp for`. An `if`
 * clause would do the same, but takes microseconds even for one thread, which is most of a step on a small
 * grid. */
#define THREADED(worthwhile, call)                       \
    do {                                                 \
        if ((worthwhile) && omp_get_max_threads() > 1) { \
            _Pragma("omp parallel") call;                \
        } else {                                         \
            call;                                        \
        }                                                \
    } while (0)
