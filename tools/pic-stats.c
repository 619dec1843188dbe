#include "libcore/analysis/moments.h"
#include "libcore/base/memory.h"
#include "libcore/state/gauss.h"
#include "tools/cli/run.h"
#include "tools/cli/whole.h"

enum { SPECIES_COLUMNS = 6 };

static const char *species_name;
static Quantity min_energy;
static bool whole;

static const Option options[] = {
    {"of", "SPECIES",
     "Count only this species, and add its mean energy, energy spread, emittances and divergences.",
     .text = &species_name},
    {"min-energy", "ENERGY",
     "With `--of`, count only the particles with at least this kinetic energy. Default: 0.",
     .quantity = &min_energy, ENERGY},
    WHOLE_OPTION(whole),
    {0},
};

static const Tool tool = {
    "pic-stats", "Tabulate energies, particles, charge and the error in Gauss's law, one row per frame.",
    FILES, "pic-step --steps 1000 --every-steps 100 start.nc | pic-stats", .options = options};

static Status report(Frame *frame, Output *output)
{
    const State *state = &frame->state;
    const Species *only = NULL;
    if (species_name)
        TRY(state_find_particles(&only, state, species_name));

    int copies = image_count(counted_mirrors(&state->grid, whole));
    double kinetic = 0, particles = 0, charge = 0, error = NAN;
    SpeciesMoments moments = {0};
    for (int s = 0; s < state->species_count; s++) {
        if (only && only != &state->species[s])
            continue;
        moments = species_moments(&state->species[s], &state->grid, min_energy.value);
        kinetic += copies * moments.centroid.energy;
        particles += copies * (double)moments.count;
        charge += copies * moments.charge;
    }
    if (state->view == VIEW_NONE)
        TRY(gauss_error(&error, state));

    int dimensions = grid_dimensions(&state->grid);
    const Column columns[] = {
        {"step", "1"},
        {"time", "s"},
        {"field_energy", PER_GRID("J", dimensions)},
        {"kinetic_energy", PER_GRID("J", dimensions)},
        {"particles", "1"},
        {"charge", PER_GRID("C", dimensions)},
        {"gauss_error", "1"},
        {"mean_energy", "J"},
        {"energy_spread", "J"},
        {"emittance_x", "m"},
        {"emittance_y", "m"},
        {"divergence_x", "rad"},
        {"divergence_y", "rad"},
    };
    Table table;
    TRY(table_begin_counting(&table, output, columns, LENGTH(columns) - (only ? 0 : SPECIES_COLUMNS),
                             &state->grid, whole));
    table_row(&table, (double[]){(double)state->step, state->time, copies * state_centroid(state).energy,
                                 kinetic, particles, charge, error, moments.mean_energy,
                                 moments.energy_spread, moments.emittance[X], moments.emittance[Y],
                                 moments.divergence[X], moments.divergence[Y]});
    return output_end(output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    if (min_energy.given && (!species_name || min_energy.value < 0))
        usage_error("--min-energy must be 0 or more, and needs --of SPECIES");
    return run_report(&command, TEXT, report);
}
