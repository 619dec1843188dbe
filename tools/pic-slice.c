#include "formats/table.h"
#include "libcore/analysis/section.h"
#include "libcore/analysis/selection.h"
#include "libcore/base/constants.h"
#include "libcore/base/formula.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/state/view.h"
#include "tools/cli/run.h"

#include <limits.h>
#include <string.h>

static const char *keep = "Ex,Ey,Ez,Bx,By,Bz", *at_text, *stride_text = "1", *where;
static bool as_table;

static const Option options[] = {
    {"table", NULL, "Write a table, which is the only kind of output.", .required = true, .flag = &as_table},
    {"keep", "NAME,...",
     "Components and `SPECIES_density`, for a row per node (`Ex` ... `Bz`); or one species, for a row per "
     "particle.",
     .text = &keep},
    {"at", "AXIS=LENGTH,...", "Keep only the nodes nearest to this plane, line or point, as in `x=0,y=2um`.",
     .text = &at_text},
    {"stride", "N", "Keep every N-th node, along all axes or as in `x=2,z=10`; or one particle in N (1).",
     .text = &stride_text},
    {"where", "FORMULA", "Keep only the rows for which this holds, as in `gamma>10`.", .text = &where},
    {0},
};

static const Tool tool = {"pic-slice",
                          "Tabulate the fields on a plane, a line or a point, or chosen particles.", FILES,
                          "pic-slice --table --keep Ex,By --at x=0 laser.nc", options};

static Word kept[MAX_KEPT];
static int kept_count, stride[AXES] = {1, 1, 1};
static Quantity at[AXES];

/* Every row starts with the step and the time. */
typedef struct {
    Table table;
    Column column[2 + AXES + MAX_KEPT];
    int count;
    double row[2 + AXES + MAX_KEPT];
} Listing;

static Listing listing_start(const State *state)
{
    Listing listing = {
        .column = {{"step", "1"}, {"time", "s"}}, .count = 2, .row = {(double)state->step, state->time}};
    FOR_EACH_AXIS(a, &state->grid)
        listing.column[listing.count++] = (Column){axis_names[a], "m"};
    return listing;
}

static void write_row(void *context, const double *row)
{
    Listing *listing = context;
    memcpy(listing->row + 2, row, sizeof(double) * (size_t)(listing->count - 2));
    table_row(&listing->table, listing->row);
}

static Status list_particles(const State *state, const Species *species, Output *output)
{
    REQUIRE(kept_count == 1, "the particles of %s need a table of their own; keep nothing else",
            species->name);
    REQUIRE(!at_text && !strchr(stride_text, '='),
            "--at and strides by axis are for nodes; choose particles with --where");
    Listing listing = listing_start(state);
    for (const char *const *name = particle_variables; *name; name++)
        listing.column[listing.count++] =
            (Column){*name, **name == 'w' ? PER_GRID("1", grid_dimensions(&state->grid)) : "1"};
    TRY(status_within("--where", formula_check(where ? where : "1", particle_variables)));
    TRY(table_begin(&listing.table, output, listing.column, listing.count));
    TRY(select_particles(write_row, &listing, state, species, stride[Z], where));
    return output_end(output);
}

static void fields_free(Field (*fields)[MAX_KEPT])
{
    for (int n = 0; n < MAX_KEPT; n++)
        field_free(&(*fields)[n]);
}

static Status find_density(Field *density, const State *state, const char *name)
{
    const char *suffix = strrchr(name, '_');
    int component;
    if (!suffix || strcmp(suffix, "_density") != 0) {
        const char *names[COMPONENTS + MAX_SPECIES + 1] = {0};
        for (int n = 0; n < COMPONENTS + state->species_count; n++)
            names[n] = n < COMPONENTS ? component_names[n] : state->species[n - COMPONENTS].name;
        return name_find(&component, "variable", name, names);
    }
    OWNED char *stem = NULL;
    const Species *species;
    TRY(text_print(&stem, "%.*s", (int)(suffix - name), name));
    TRY(state_find_species(&species, state, stem));
    return number_density(density, state, species);
}

static Status list_nodes(State *state, Output *output)
{
    const Grid *grid = &state->grid;
    double position[AXES];
    for (int a = 0; a < AXES; a++)
        position[a] = at[a].given ? quantity_si(at[a], grid->wavelength) : NAN;
    NodeRange range;
    TRY(node_range(&range, grid, position, stride));
    TRY(view_destagger(state));

    Listing listing = listing_start(state);
    SCOPED(fields_free) Field density[MAX_KEPT] = {0};
    NodeColumn columns[MAX_KEPT];
    for (int n = 0; n < kept_count; n++) {
        int c = name_index(kept[n], component_names);
        if (c < 0)
            TRY(find_density(&density[n], state, kept[n]));
        columns[n] = c < 0 ? (NodeColumn){&density[n], critical_density(grid->wavelength)}
                           : (NodeColumn){&state->field[c], component_unit(grid, c)};
        listing.column[listing.count++] = (Column){kept[n], c < 0 ? "m^-3" : formula_unit(kept[n])};
    }
    TRY(status_within("--where", formula_check(where ? where : "1", component_names)));
    TRY(table_begin(&listing.table, output, listing.column, listing.count));
    TRY(select_nodes(write_row, &listing, state, &range, columns, kept_count, where));
    return output_end(output);
}

static Status report(Frame *frame, Output *output)
{
    State *state = &frame->state;
    for (int s = 0; s < state->species_count; s++)
        for (int n = 0; n < kept_count; n++)
            if (strcmp(kept[n], state->species[s].name) == 0)
                return list_particles(state, &state->species[s], output);
    return list_nodes(state, output);
}

int main(int argc, char **argv)
{
    Command command = command_parse(&tool, argc, argv);
    kept_count = split(kept, MAX_KEPT, keep, ',');
    if (kept_count < 1)
        usage_error("--keep takes 1 to %d names", MAX_KEPT);
    Word words[AXES];
    split_by_axis(words, "stride", stride_text);
    for (int a = 0; a < AXES; a++)
        if (*words[a])
            usage_check("stride", integer_parse(&stride[a], words[a], 1, INT_MAX));
    if (at_text && !split_by_axis(words, "at", at_text))
        usage_error("--at: '%s' should name its axis, as in x=0", at_text);
    for (int a = 0; at_text && a < AXES; a++)
        if (*words[a])
            usage_check("at", quantity_parse(&at[a], words[a], DISTANCE));
    return run_report(&command, TEXT, report);
}
