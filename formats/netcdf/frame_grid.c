/* The arrays of a frame that live on the grid. */
#include "formats/netcdf/frame_parts.h"

#include "formats/table/write.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

static void copy_planes(double *line, const Field *field, int from, int count, Pass pass)
{
    for (int x = from; x < from + count; x++)
        for (int y = 0; y < field->size[Y]; y++, line += field->size[Z]) {
            Real *row = field_row(field, x, y);
            for (int z = 0; z < field->size[Z]; z++)
                if (pass == READ)
                    row[z] = (Real)line[z];
                else
                    line[z] = row[z];
        }
}

/* A few x at a time, through a buffer that has no halos. Ranks meet for each such round, so theirs are
 * larger. */
void transfer_block(Dataset *dataset, Variable *variable, const Field *field, const int start[AXES],
                    Pass pass)
{
    if (!variable_bind(dataset, variable) || pass == DEFINE)
        return;
    const int *size = field->size;
    size_t plane = (size_t)size[Y] * (size_t)size[Z];
    int planes = plane ? size[X] : 0, at_once = dataset->comm && plane ? 1 + (int)((1 << 19) / plane) : 1;
    int rounds = (int)comm_reduce(dataset->comm, divide_up(planes, at_once), MAXIMUM);
    OWNED double *buffer = NULL;
    if (!dataset_keep(dataset, RESIZE(buffer, plane * (size_t)min_int(at_once, planes))))
        return;
    for (int from = 0; rounds > 0; rounds--) {
        int count = min_int(at_once, planes - from);
        size_t first[AXES] = {0}, length[AXES] = {0};
        for (int a = 0, d = 0; a < AXES; a++)
            if (has_axis(variable->rank, a)) {
                first[d] = (size_t)start[a] + (a == X ? (size_t)from : 0);
                length[d++] = !count ? 0 : a == X ? (size_t)count : (size_t)size[a];
            }
        if (pass == WRITE)
            copy_planes(buffer, field, from, count, pass);
        if (!variable_transfer(dataset, variable, first, length, buffer))
            return;
        if (pass == READ)
            copy_planes(buffer, field, from, count, pass);
        from += count;
    }
}

/* Of a field on the grid, or of the memory of the layers along an axis. */
static void transfer_values(Dataset *dataset, Variable *variable, const Field *field, const Grid *grid,
                            int layered, Pass pass)
{
    int start[AXES];
    for (int a = 0; a < AXES; a++) {
        const Axis *axis = &grid->axis[a];
        start[a] = a == layered ? axis->layer[LOW] - axis_held_layer(axis, LOW) : axis->start;
    }
    transfer_block(dataset, variable, field, start, pass);
}

Variable grid_variable(Dataset *dataset, const State *state, Stagger stagger, int layered)
{
    bool single = state->view == VIEW_SUPERSAMPLED || state->slice.precision == PRECISION_SINGLE;
    Variable variable = {.type = single ? NC_FLOAT : NC_DOUBLE, .scale = 1};
    FOR_EACH_AXIS(a, &state->grid) {
        const int *layer = state->grid.axis[a].layer;
        if (a == layered)
            variable_add_dimension(dataset, &variable, grid_axis_name(&state->grid, a), "_layer",
                                   (size_t)layer[LOW] + (size_t)layer[HIGH]);
        else
            variable_add_axis(dataset, &variable, state, a, is_half(stagger, a));
    }
    return variable;
}

/* A variable with the name, the unit and the axes of a component. */
static Variable component_variable(Dataset *dataset, const State *state, int c, int layered)
{
    Variable variable =
        grid_variable(dataset, state, state->view == VIEW_NONE ? yee_stagger(c) : ON_NODES, layered);
    variable.scale = component_unit(&state->grid, c);
    variable.units = c < BX ? "V/m" : "T";
    variable.description = c < BX ? "electric field" : "magnetic field";
    name_print(dataset, variable.name, "%s", grid_component_name(&state->grid, c));
    return variable;
}

void check_components(Dataset *dataset, const State *state)
{
    for (int c = 0; c < COMPONENTS; c++) {
        Variable variable = component_variable(dataset, state, c, AXES);
        variable_bind(dataset, &variable);
    }
}

void transfer_if_kept(Dataset *dataset, Variable *variable, Field *block, const State *state, Pass pass)
{
    if (pass == READ && dataset_has_variable(dataset, variable->name) && variable_bind(dataset, variable))
        dataset_keep(dataset, field_create_block(block, state->slice.nodes.count));
    int skipped[AXES];
    range_held(skipped, &state->slice.nodes, &state->grid);
    if (block->data)
        transfer_block(dataset, variable, block, skipped, pass);
}

/* A frame holds no NaN, so fields without energy have their centroid stored as 0. */
static void transfer_centroid(Dataset *dataset, State *state, Pass pass)
{
    Centroid *centroid = &state->slice.centroid;
    Variable variable = {.name = "centroid_energy",
                         .type = NC_DOUBLE,
                         .scale = 1,
                         .units = PER_GRID("J", grid_dimensions(&state->grid)),
                         .description = "field energy of the whole state"};
    if (variable_bind(dataset, &variable) && pass != DEFINE)
        variable_transfer(dataset, &variable, NULL, NULL, &centroid->energy);
    FOR_EACH_AXIS(a, &state->grid) {
        variable = (Variable){
            .type = NC_DOUBLE, .scale = 1, .units = "m", .description = "mean position of that energy"};
        name_print(dataset, variable.name, "centroid_%s", axis_names[a]);
        double position = centroid->energy > 0 ? centroid->position[a] : 0;
        if (variable_bind(dataset, &variable) && pass != DEFINE)
            variable_transfer(dataset, &variable, NULL, NULL, &position);
        centroid->position[a] = centroid->energy > 0 ? position : NAN;
    }
}

void transfer_fields(Dataset *dataset, State *state, Pass pass)
{
    const Grid *grid = &state->grid;
    if (state->view == VIEW_SLICED)
        transfer_centroid(dataset, state, pass);
    for (int c = 0; c < COMPONENTS; c++) {
        Variable variable = component_variable(dataset, state, c, AXES);
        if (state->view == VIEW_SLICED)
            transfer_if_kept(dataset, &variable, &state->field[c], state, pass);
        else
            transfer_values(dataset, &variable, &state->field[c], grid, AXES, pass);
    }
    if (state->view != VIEW_NONE)
        return;

    Variable background = {.name = "background",
                           .type = NC_DOUBLE,
                           .scale = ELEMENTARY_CHARGE * critical_density(grid->wavelength),
                           .units = "C m-3",
                           .description = grid_is_cylindrical(grid)
                                              ? "fixed charge density, times the radius in cells"
                                              : "fixed charge density"};
    FOR_EACH_AXIS(a, grid)
        variable_add_axis(dataset, &background, state, a, false);
    transfer_values(dataset, &background, &state->background, grid, AXES, pass);

    if (pass == READ && dataset_has_variable(dataset, "Ez_static"))
        dataset_keep(dataset, pml_create_static(&state->pml, grid));
    for (int a = 0; a < AXES && state->pml.static_field[a].data; a++) {
        Variable variable = component_variable(dataset, state, EX + a, AXES);
        variable.description = "part of the electric field that the absorbing layers leave alone";
        name_print(dataset, variable.name, "%s_static", grid_component_name(grid, EX + a));
        transfer_values(dataset, &variable, &state->pml.static_field[a], grid, AXES, pass);
    }

    for (int c = 0; c < COMPONENTS; c++)
        FOR_EACH_AXIS(a, grid) {
            if (a == c % AXES || (!grid->axis[a].layer[LOW] && !grid->axis[a].layer[HIGH]))
                continue;
            Variable variable = component_variable(dataset, state, c, a);
            variable.description = "memory of the absorbing layers";
            name_print(dataset, variable.name, "%s_memory_%s_layer", grid_component_name(grid, c),
                       grid_axis_name(grid, a));
            transfer_values(dataset, &variable, &state->pml.memory[c][a], grid, a, pass);
        }
}
