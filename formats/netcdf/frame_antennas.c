/* The antennas of a frame. */
#include "formats/netcdf/frame_parts.h"

#include "formats/netcdf/attribute.h"

static Variable term_variable(Dataset *dataset, const State *state, int n, int c, const Antenna *antenna)
{
    Variable variable = {.type = NC_DOUBLE,
                         .scale = component_unit(&state->grid, c),
                         .units = c < BX ? "V/m" : "T",
                         .description =
                             "pattern of an antenna: factors on the cosine and sine of each frequency"};
    Name stem;
    name_print(dataset, stem, "antenna%d", n);
    name_print(dataset, variable.name, "%s_%s", stem, grid_component_name(&state->grid, c));
    for (int a = X; a < Z; a++)
        if (state->grid.axis[a].cells)
            variable_add_axis(dataset, &variable, state, a, is_half(yee_stagger(c), a));
    variable_add_dimension(dataset, &variable, stem, "_term", 2 * (size_t)antenna->frequencies);
    return variable;
}

static void describe(Dataset *dataset, int id, Antenna *antenna, const Axis *z)
{
    attribute_counter(dataset, id, "node", &antenna->node);
    if (z->boost.gamma > 0) {
        attribute_number(dataset, id, "offset", &antenna->offset);
        attribute_number(dataset, id, "speed", &antenna->speed);
    }
    /* Format 2 knows only the least reach, and has no attribute for it. */
    if (dataset->writing ? antenna->reach > MIN_ANTENNA_REACH : dataset_has_attribute(dataset, id, "reach"))
        attribute_integer(dataset, id, "reach", &antenna->reach, MIN_ANTENNA_REACH, z->cells / 2);
    attribute_integer(dataset, id, "frequencies", &antenna->frequencies, 1, MAX_FREQUENCIES);
    attribute_number(dataset, id, "lowest_frequency", &antenna->lowest);
    attribute_number(dataset, id, "frequency_spacing", &antenna->spacing);
    attribute_number(dataset, id, "epoch", &antenna->epoch);
    attribute_number(dataset, id, "start", &antenna->start);
    attribute_number(dataset, id, "middle", &antenna->middle);
    attribute_number(dataset, id, "tail", &antenna->tail);
    attribute_number(dataset, id, "end", &antenna->end);
}

static void transfer_antenna(Dataset *dataset, const State *state, int n, Antenna *antenna, Pass pass)
{
    Variable first = term_variable(dataset, state, n, EX, antenna);
    if (variable_bind(dataset, &first) && pass != WRITE)
        describe(dataset, first.id, antenna, &state->grid.axis[Z]);
    first = term_variable(dataset, state, n, EX, antenna);
    if (pass == READ && variable_bind(dataset, &first))
        dataset_keep(dataset, antenna_allocate(antenna, &state->grid));
    FOR_EACH_PATTERN(c, &state->grid)
    {
        if (pass == DEFINE && c == EX)
            continue;
        Variable variable = term_variable(dataset, state, n, c, antenna);
        bool is_copy = pass == WRITE && state->grid.axis[Z].start > 0; /* every slab has the same patterns */
        transfer_block(dataset, &variable, is_copy ? &(Field){0} : &antenna->term[c],
                       (int[]){state->grid.axis[X].start, 0, 0}, pass);
    }
}

void transfer_antennas(Dataset *dataset, State *state, Pass pass)
{
    for (int n = 0; n < state->antenna_count; n++)
        transfer_antenna(dataset, state, n, &state->antennas[n], pass);
    while (pass == READ && state->view == VIEW_NONE && !dataset->status.error) {
        SCOPED(antenna_free) Antenna read = {.reach = MIN_ANTENNA_REACH};
        if (!dataset_has_variable(dataset,
                                  term_variable(dataset, state, state->antenna_count, EX, &read).name))
            return;
        transfer_antenna(dataset, state, state->antenna_count, &read, READ);
        dataset_keep(dataset, state_add_antenna(state, &read));
    }
}

int antennas_format_version(const State *state)
{
    for (int n = 0; n < state->antenna_count; n++)
        if (state->antennas[n].reach > MIN_ANTENNA_REACH)
            return 3;
    return state->antenna_count ? 2 : 1;
}
