#include "tools/step/timings.h"

#include "libcore/base/cpu.h"
#include "tools/cli/message.h"

#include <limits.h>
#include <omp.h>
#include <sys/resource.h>

static void report_line(const char *name, double seconds, double cell_steps, double particle_steps)
{
    note("%-10s %10.3f %12.2f %16.2f", name, seconds, cell_steps > 0 ? 1e9 * seconds / cell_steps : 0,
         particle_steps > 0 ? 1e9 * seconds / particle_steps : 0);
}

static void report_ranks(const Grid *grid, double steps, Traffic before)
{
    const Domain *domain = grid->domain;
    Traffic traffic = domain->comm->traffic;
    double bytes = grid_maximum(grid, traffic.bytes - before.bytes);
    double messages = grid_maximum(grid, traffic.messages - before.messages);
    note("traffic %.4g MB in %.4g messages for each step of the busiest rank", 1e-6 * bytes / steps,
         messages / steps);
    FOR_EACH_AXIS(a, grid) {
        int thinnest = INT_MAX, thickest = 0;
        for (const int *cut = domain->cut[a]; cut < domain->cut[a] + domain->parts[a]; cut++) {
            thinnest = min_int(thinnest, cut[1] - cut[0]);
            thickest = max_int(thickest, cut[1] - cut[0]);
        }
        if (domain->parts[a] > 1)
            note("parts %d along %s, of %d to %d nodes", domain->parts[a], axis_names[a], thinnest, thickest);
    }
}

void timings_report(const Simulation *simulation, int64_t steps, Traffic before)
{
    const Grid *grid = &simulation->state->grid;
    double cell_steps = grid_cell_count(grid) * (double)steps, total = 0;
    note("%-10s %10s %12s %16s", "phase", "seconds", "ns/cell-step", "ns/particle-step");
    for (int phase = 0; phase < (grid->domain ? PHASES : PHASE_WAITING); phase++) {
        report_line(phase_names[phase], simulation->timer.seconds[phase], cell_steps,
                    simulation->particle_steps);
        total += simulation->timer.seconds[phase];
    }
    report_line("total", total, cell_steps, simulation->particle_steps);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    note("memory %.0f MB at the peak; %d thread(s); %s vectors; %s precision",
         grid_maximum(grid, (double)usage.ru_maxrss * 1.024e-3), omp_get_max_threads(),
         vector_level_names[vector_level()], precision_names[simulation->state->stepping.precision]);
    if (!BACKEND_OF(grid)->is_host)
        note("device %s", grid->backend->name);
    if (grid->domain)
        report_ranks(grid, fmax(1, (double)steps), before);
}
