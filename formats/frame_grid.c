/* The parts of a frame that live on the grid. */
#include "formats/frame_parts.h"

#include "formats/attribute.h"
#include "libcore/banded/enhance.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <string.h>

static void add_axis(Dataset *dataset, Variable *variable, const Grid *grid, int a, bool half)
{
    size_t points = grid->axis[a].cells ? (size_t)axis_points(&grid->axis[a], half) : 0;
    variable_add_dimension(dataset, variable, axis_names[a], half ? "_half" : "", points);
}

static Variable coordinate(Dataset *dataset, const Grid *grid, int a, bool half)
{
    Variable variable = {.type = NC_DOUBLE, .scale = 1, .units = "m"};
    variable.description = half ? "position of the half points" : "position of the nodes";
    add_axis(dataset, &variable, grid, a, half);
    memcpy(variable.name, variable.dimension[0], sizeof(Name));
    return variable;
}

static void transfer_geometry(Dataset *dataset, int id, Axis *axis, Scheme *scheme, int a)
{
    static const char *const boundary[] = {"boundary_low", "boundary_high"}, *const layer[] = {"layer_low",
                                                                                               "layer_high"};
    attribute_number(dataset, id, "spacing", &axis->spacing);
    attribute_number(dataset, id, "origin", &axis->origin);
    attribute_counter(dataset, id, "shift", &axis->shift);
    for (int side = LOW; side < SIDES; side++) {
        axis->boundary[side] =
            attribute_choice(dataset, id, boundary[side], axis->boundary[side], boundary_names);
        attribute_integer(dataset, id, layer[side], &axis->layer[side], 0, 2 * MAX_LAYER);
    }
    attribute_integer(dataset, id, "order", &scheme->order[a], 2, MAX_ORDER);
    attribute_integer(dataset, id, "enhance", &scheme->enhance[a], 0, MAX_ENHANCE);
    if (dataset->writing ? axis_is_stretched(axis) : dataset_has_attribute(dataset, id, "stretch_excess")) {
        attribute_number(dataset, id, "stretch_excess", &axis->stretch.excess);
        attribute_number(dataset, id, "stretch_inner", &axis->stretch.inner);
        attribute_number(dataset, id, "stretch_transition", &axis->stretch.transition);
    }
}

static void transfer_positions(Dataset *dataset, const Grid *grid, int a, bool half, Pass pass)
{
    const Axis *axis = &grid->axis[a];
    Variable variable = coordinate(dataset, grid, a, half);
    OWNED double *position = NULL;
    if (!variable_bind(dataset, &variable) || pass == DEFINE ||
        !dataset_keep(dataset, ALLOCATE(position, variable.length[0])))
        return;
    for (int i = 0; i < axis_points(axis, half); i++)
        position[i] = axis_position(axis, i + 0.5 * half);
    variable_transfer(dataset, &variable, NULL, NULL, position);
    for (int i = 0; i < axis_points(axis, half) && !dataset->status.error; i++)
        if (fabs(position[i] - axis_position(axis, i + 0.5 * half)) >
            1e-3 * axis->spacing + 1e-7 * fabs(position[i]))
            dataset_keep(dataset,
                         failure("%s does not follow from the attributes spacing, origin and shift; a state "
                                 "cannot be cut or moved along an axis",
                                 variable.name));
}

static void read_axis(Dataset *dataset, State *state, int a)
{
    Axis *axis = &state->grid.axis[a];
    Variable nodes = coordinate(dataset, &state->grid, a, false);
    if (!variable_bind(dataset, &nodes))
        return;
    transfer_geometry(dataset, nodes.id, axis, &state->operators.scheme, a);
    axis->cells = (int)fmin((double)nodes.length[0], MAX_AXIS_CELLS + 2) - !axis_is_periodic(axis);
    if (axis->cells < 1 || (a != Z && axis->shift))
        dataset_keep(dataset, failure("%s must have a cell, and only z can have a shift", nodes.name));
}

/* A user's own variable may bear the name of an absent axis. */
static bool has_axis_variable(const Dataset *dataset, int a)
{
    int id;
    return nc_inq_varid(dataset->id, axis_names[a], &id) == NC_NOERR &&
           dataset_has_attribute(dataset, id, "spacing");
}

void transfer_axes(Dataset *dataset, State *state, Pass pass)
{
    Grid *grid = &state->grid;
    for (int a = 0; pass == READ && a < AXES; a++)
        if (a == Z || has_axis_variable(dataset, a))
            read_axis(dataset, state, a);
    if (pass == READ && !dataset->status.error)
        dataset_keep(dataset, grid_check(grid));
    FOR_EACH_AXIS(a, grid) {
        Variable nodes = coordinate(dataset, grid, a, false);
        if (pass == DEFINE && variable_bind(dataset, &nodes))
            transfer_geometry(dataset, nodes.id, &grid->axis[a], &state->operators.scheme, a);
        transfer_positions(dataset, grid, a, false, pass);
        if (state->view == VIEW_NONE)
            transfer_positions(dataset, grid, a, true, pass);
    }
}

static void transfer_matrix(Dataset *dataset, Banded *matrix, const Grid *grid, OperatorKind kind, int a,
                            Pass pass)
{
    const OperatorInfo *info = &operator_info[kind];
    Variable variable = {.type = NC_DOUBLE,
                         .scale = info->per_cell ? 1 / grid->axis[a].spacing : 1,
                         .units = info->per_cell ? "m-1" : "1",
                         .description = info->description};
    name_print(dataset, variable.name, "%s_%s", info->name, axis_names[a]);
    add_axis(dataset, &variable, grid, a, info->to_half);
    variable_add_dimension(dataset, &variable, variable.name, "_band", (size_t)matrix->width);
    if (!variable_bind(dataset, &variable))
        return;
    if (pass != WRITE)
        attribute_integer(dataset, variable.id, "first_column", &matrix->first, -MAX_REACH, MAX_REACH);
    if (pass == READ && !dataset->status.error) {
        int width = (int)fmin((double)variable.length[1], 4 * MAX_REACH);
        Status made = banded_create(matrix, grid, a, info->from_half, info->to_half, matrix->first, width);
        dataset_keep(dataset, status_within(variable.name, made));
    }
    if (pass != DEFINE && variable_transfer(dataset, &variable, NULL, NULL, matrix->entries) && pass == READ)
        dataset_keep(dataset, status_within(variable.name, banded_prepare(matrix, grid)));
}

void transfer_matrices(Dataset *dataset, State *state, Pass pass)
{
    for (int kind = 0; state->view == VIEW_NONE && kind < OPERATOR_KINDS; kind++)
        FOR_EACH_AXIS(a, &state->grid)
            if (operator_is_used(kind, &state->operators.scheme))
                transfer_matrix(dataset, &state->operators.matrix[kind][a], &state->grid, kind, a, pass);
}

/* One x at a time, through a buffer that has no halos. */
static void transfer_values(Dataset *dataset, Variable *variable, const Field *field, Pass pass)
{
    const int *size = field->size;
    OWNED double *sheet = NULL;
    if (!variable_bind(dataset, variable) || pass == DEFINE ||
        !dataset_keep(dataset, ALLOCATE(sheet, (size_t)size[Y] * (size_t)size[Z])))
        return;
    size_t start[AXES] = {0}, count[AXES] = {variable->length[0], variable->length[1], variable->length[2]};
    count[0] = variable->rank > 1 ? 1 : count[0];
    for (int x = 0; x < size[X]; x++) {
        start[0] = (size_t)x;
        if (pass == READ && !variable_transfer(dataset, variable, start, count, sheet))
            return;
        for (int y = 0; y < size[Y]; y++) {
            Real *row = field_row(field, x, y);
            double *line = sheet + (ptrdiff_t)y * size[Z];
            for (int z = 0; z < size[Z]; z++)
                if (pass == READ)
                    row[z] = (Real)line[z];
                else
                    line[z] = row[z];
        }
        if (pass == WRITE)
            variable_transfer(dataset, variable, start, count, sheet);
    }
}

/* A variable with the unit and the axes of a component. Along `layered`, it has only the absorbing layers. */
static Variable component_variable(Dataset *dataset, const State *state, int c, int layered)
{
    Variable variable = {.type = state->view == VIEW_SUPERSAMPLED ? NC_FLOAT : NC_DOUBLE,
                         .scale = component_unit(&state->grid, c),
                         .units = c < BX ? "V/m" : "T"};
    FOR_EACH_AXIS(a, &state->grid) {
        if (a == layered)
            variable_add_dimension(dataset, &variable, axis_names[a], "_layer",
                                   (size_t)state->absorber.memory[c][a].size[a]);
        else
            add_axis(dataset, &variable, &state->grid, a, is_half(state->field[c].stagger, a));
    }
    return variable;
}

void transfer_fields(Dataset *dataset, State *state, Pass pass)
{
    const Grid *grid = &state->grid;
    for (int c = 0; c < COMPONENTS; c++) {
        Variable variable = component_variable(dataset, state, c, AXES);
        variable.description = c < BX ? "electric field" : "magnetic field";
        name_print(dataset, variable.name, "%s", component_names[c]);
        transfer_values(dataset, &variable, &state->field[c], pass);
    }
    if (state->view != VIEW_NONE)
        return;

    Variable background = {.name = "background",
                           .type = NC_DOUBLE,
                           .scale = ELEMENTARY_CHARGE * critical_density(grid->wavelength),
                           .units = "C m-3",
                           .description = "fixed charge density"};
    FOR_EACH_AXIS(a, grid)
        add_axis(dataset, &background, grid, a, false);
    transfer_values(dataset, &background, &state->background, pass);

    if (pass == READ && dataset_has_variable(dataset, "Ez_static"))
        dataset_keep(dataset, absorber_create_resting(&state->absorber, grid));
    for (int a = 0; a < AXES && state->absorber.resting[a].data; a++) {
        Variable variable = component_variable(dataset, state, EX + a, AXES);
        variable.description = "part of the electric field that the absorbing layers leave alone";
        name_print(dataset, variable.name, "%s_static", component_names[EX + a]);
        transfer_values(dataset, &variable, &state->absorber.resting[a], pass);
    }

    for (int c = 0; c < COMPONENTS; c++)
        FOR_EACH_AXIS(a, grid) {
            if (!state->absorber.memory[c][a].data)
                continue;
            Variable variable = component_variable(dataset, state, c, a);
            variable.description = "memory of the absorbing layers";
            name_print(dataset, variable.name, "%s_memory_%s_layer", component_names[c], axis_names[a]);
            transfer_values(dataset, &variable, &state->absorber.memory[c][a], pass);
        }
}
