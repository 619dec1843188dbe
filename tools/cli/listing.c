#include "tools/cli/listing.h"

#include "libcore/analysis/particle_filter.h"
#include "libcore/analysis/section.h"
#include "libcore/analysis/selection.h"
#include "tools/cli/whole.h"

#include <string.h>

/* Every row starts with the step and the time. */
typedef struct {
    Output *output;
    const Grid *grid;
    bool whole;
    Table table;
    Column column[2 + AXES + MAX_KEPT];
    int count;
    double row[2 + AXES + MAX_KEPT];
    Name density[MAX_KEPT];
} Listing;

static Status write_row(void *context, const double *row)
{
    Listing *listing = context;
    if (!row)
        return table_begin_counting(&listing->table, listing->output, listing->column, listing->count,
                                    listing->grid, listing->whole);
    memcpy(listing->row + 2, row, sizeof(double) * (size_t)(listing->count - 2));
    table_row(&listing->table, listing->row);
    return STATUS_OK;
}

static Status list_particles(Listing *listing, const State *state, const char *name, const Cut *cut)
{
    const Species *species = NULL;
    TRY(state_find_particles(&species, state, name));
    REQUIRE(!cut_has_place(cut) && !cut->by_axis,
            "--at and strides by axis are for nodes; choose particles with --where");
    for (const char *const *column = particle_variables;
         *column && (species->element || *column != charge_state_name); column++)
        listing->column[listing->count++] =
            (Column){*column, **column == 'w' ? PER_GRID("1", grid_dimensions(&state->grid)) : "1"};
    return select_particles(write_row, listing, state, species, cut,
                            counted_mirrors(&state->grid, listing->whole));
}

static Status list_nodes(Listing *listing, const State *state, const Part *parts, int count, const Cut *cut)
{
    for (int n = 0; n < count; n++) {
        int index = parts[n].index;
        REQUIRE(parts[n].kind != PART_CENTROID, "the tool centroid tabulates the centroid");
        REQUIRE(parts[n].kind != PART_PARTICLES,
                "the particles of %s need a table of their own; keep nothing else",
                state->species[index].name);
        if (parts[n].kind == PART_DENSITY)
            snprintf(listing->density[n], sizeof(Name), "%s_density", state->species[index].name);
        listing->column[listing->count++] =
            parts[n].kind == PART_DENSITY
                ? (Column){listing->density[n], "m^-3"}
                : (Column){component_names[index], formula_unit(component_names[index])};
    }
    const State cartesian = state_as_cartesian(state);
    return select_nodes(write_row, listing, &cartesian, cut, counted_mirrors(&state->grid, listing->whole),
                        parts, count);
}

/* What the state has on its nodes, or if a slice has nothing there, its particles. Returns their number. */
static int usual_parts(Part parts[MAX_KEPT], const State *state)
{
    int count = 0;
    for (int c = 0; c < COMPONENTS; c++)
        if (state->field[c].data)
            parts[count++] = (Part){PART_COMPONENT, c};
    for (int s = 0; s < state->species_count && count < MAX_KEPT; s++)
        if (state->species[s].density.data)
            parts[count++] = (Part){PART_DENSITY, s};
    for (int s = 0, nodes = count; !nodes && s < min_int(state->species_count, MAX_KEPT); s++)
        parts[count++] = (Part){PART_PARTICLES, s};
    return count;
}

Status list_cut(const State *state, const Cut *cut, bool whole, Output *output)
{
    Part parts[MAX_KEPT] = {0};
    int count = cut->count ? cut->count : usual_parts(parts, state);
    REQUIRE(count, "this slice has only the centroid; the tool centroid tabulates it");
    for (int n = 0; n < cut->count; n++)
        TRY(part_find(&parts[n], state, cut->name[n]));
    Listing listing = {output,     &state->grid,
                       whole,      .column = {{"step", "1"}, {"time", "s"}},
                       .count = 2, .row = {(double)state->step, state->time}};
    FOR_EACH_AXIS(a, &state->grid)
        listing.column[listing.count++] = (Column){axis_names[a], "m"};
    TRY(count == 1 && parts->kind == PART_PARTICLES
            ? list_particles(&listing, state, state->species[parts->index].name, cut)
            : list_nodes(&listing, state, parts, count, cut));
    return output_end(output);
}
