#include "tools/step/timings.h"

#include "libcore/base/cpu.h"
#include "tools/cli/message.h"

#include <omp.h>
#include <sys/resource.h>

static void report_line(const char *name, double seconds, double cell_steps, double particle_steps)
{
    note("%-10s %10.3f %12.2f %16.2f", name, seconds, cell_steps > 0 ? 1e9 * seconds / cell_steps : 0,
         particle_steps > 0 ? 1e9 * seconds / particle_steps : 0);
}

void timings_report(const Simulation *simulation, int64_t steps)
{
    double cell_steps = grid_cell_count(&simulation->state->grid) * (double)steps, total = 0;
    note("%-10s %10s %12s %16s", "phase", "seconds", "ns/cell-step", "ns/particle-step");
    for (int phase = 0; phase < PHASES; phase++) {
        report_line(phase_names[phase], simulation->seconds[phase], cell_steps, simulation->particle_steps);
        total += simulation->seconds[phase];
    }
    report_line("total", total, cell_steps, simulation->particle_steps);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    note("memory %.0f MB at the peak; %d thread(s); %s vectors; %s precision",
         (double)usage.ru_maxrss * 1.024e-3, omp_get_max_threads(), vector_level_names[vector_level()],
         precision_names[simulation->state->stepping.precision]);
}
