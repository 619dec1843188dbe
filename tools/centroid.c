#include "libcore/analysis/moments.h"
#include "libcore/base/memory.h"
#include "tools/cli/run.h"
#include "tools/cli/whole.h"

static const char *species_name;
static bool whole;

static const Option options[] = {
    {"of", "SPECIES", "Give the kinetic energy and the mean position of this species instead of the fields.",
     .text = &species_name},
    WHOLE_OPTION(whole),
    {0},
};

static const Tool tool = {"centroid", "Tabulate the field energy and its mean position, one row per frame.",
                          FILES, "centroid wake/*.nc", .options = options};

static Status report(Frame *frame, Output *output)
{
    const State *state = &frame->state;
    const Species *species = NULL;
    if (species_name)
        TRY(state_find_particles(&species, state, species_name));
    Centroid centroid = species ? species_moments(species, &state->grid, 0).centroid : state_centroid(state);
    centroid = centroid_with_images(centroid, counted_mirrors(&state->grid, whole));

    const Column columns[] = {
        {"step", "1"}, {"time", "s"}, {"energy", PER_GRID("J", grid_dimensions(&state->grid))},
        {"x", "m"},    {"y", "m"},    {"z", "m"}};
    const double *at = centroid.position;
    Table table;
    TRY(table_begin_counting(&table, output, columns, LENGTH(columns), &state->grid, whole));
    table_row(&table, (double[]){(double)state->step, state->time, centroid.energy, at[X], at[Y], at[Z]});
    return output_end(output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    return run_report(&command, TEXT, report);
}
