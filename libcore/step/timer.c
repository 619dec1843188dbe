#include "libcore/step/timer.h"

#include <omp.h>

const char *const phase_names[] = {"nodes",  "particles", "filter",  "fields",
                                   "window", "waiting",   "balance", NULL};

static double seconds_waited(const Grid *grid)
{
    return grid->domain ? grid_comm(grid)->traffic.waited : 0;
}

Lap lap_start(Timer *timer, const Grid *grid, Phase phase)
{
    return (Lap){timer, grid, phase, omp_get_wtime(), seconds_waited(grid)};
}

void lap_end(const Lap *lap)
{
    const Backend *backend = BACKEND_OF(lap->grid);
    if (lap->timer->synchronises)
        backend->wait(backend);
    double waited = seconds_waited(lap->grid) - lap->waited_before;
    lap->timer->seconds[lap->phase] += omp_get_wtime() - lap->started - waited;
    lap->timer->seconds[PHASE_WAITING] += waited;
}
