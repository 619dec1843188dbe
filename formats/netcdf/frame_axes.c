/* The coordinates of a frame, and the matrices along them. */
#include "formats/netcdf/frame_parts.h"

#include "formats/netcdf/attribute.h"
#include "libcore/banded/enhance.h"
#include "libcore/base/memory.h"
#include "libcore/grid/cylinder.h"

#include <string.h>

static int stored_points(const State *state, int a, bool half)
{
    return state->view == VIEW_SLICED ? state->slice.nodes.count[a] : axis_points(&state->grid.axis[a], half);
}

/* In m. */
static double stored_position(const State *state, int a, bool half, int i)
{
    return axis_position(&state->grid.axis[a],
                         state->view == VIEW_SLICED ? range_node(&state->slice.nodes, a, i) : i + 0.5 * half);
}

void variable_add_axis(Dataset *dataset, Variable *variable, const State *state, int a, bool half)
{
    size_t points = state->grid.axis[a].cells ? (size_t)stored_points(state, a, half) : 0;
    if (state->grid.axis[a].harmonics)
        variable_add_dimension(dataset, variable, "harmonic", "", points);
    else
        variable_add_dimension(dataset, variable, grid_axis_name(&state->grid, a), half ? "_half" : "",
                               points);
}

static Variable coordinate(Dataset *dataset, const State *state, int a, bool half)
{
    Variable variable = {.type = NC_DOUBLE, .scale = 1, .units = "m"};
    variable.description = half ? "position of the half points" : "position of the nodes";
    variable_add_axis(dataset, &variable, state, a, half);
    memcpy(variable.name, variable.dimension[0], sizeof(Name));
    return variable;
}

/* Which nodes of the whole axis a slice has. */
static void transfer_range(Dataset *dataset, int id, State *state, int a)
{
    Axis *axis = &state->grid.axis[a];
    NodeRange *nodes = &state->slice.nodes;
    attribute_integer(dataset, id, "cells", &axis->cells, 1, MAX_AXIS_CELLS);
    attribute_integer(dataset, id, "first_node", &nodes->first[a], 0, MAX_AXIS_CELLS);
    attribute_integer(dataset, id, "node_stride", &nodes->stride[a], 1, MAX_AXIS_CELLS);
    if (range_node(nodes, a, nodes->count[a] - 1) >= axis_points(axis, false))
        dataset_keep(dataset, failure("%s has nodes beyond its cells", axis_names[a]));
}

static void transfer_geometry(Dataset *dataset, int id, Axis *axis, Scheme *scheme, int a)
{
    static const char *const boundary[] = {"boundary_low", "boundary_high"}, *const layer[] = {"layer_low",
                                                                                               "layer_high"};
    attribute_number(dataset, id, "spacing", &axis->spacing);
    attribute_number(dataset, id, "origin", &axis->origin);
    attribute_counter(dataset, id, "shift", &axis->shift);
    for (int side = axis->radial ? HIGH : LOW; side < SIDES; side++) {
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

static void transfer_positions(Dataset *dataset, const State *state, int a, bool half, Pass pass)
{
    const Axis *axis = &state->grid.axis[a];
    Variable variable = coordinate(dataset, state, a, half);
    OWNED double *position = NULL;
    if (!variable_bind(dataset, &variable) || pass == DEFINE ||
        !dataset_keep(dataset, ALLOCATE(position, variable.length[0])))
        return;
    for (int i = 0; i < stored_points(state, a, half); i++)
        position[i] = stored_position(state, a, half, i);
    variable_transfer(dataset, &variable, NULL, NULL, position);
    for (int i = 0; i < stored_points(state, a, half) && !dataset->status.error; i++)
        if (fabs(position[i] - stored_position(state, a, half, i)) >
            1e-3 * axis->spacing + 1e-7 * fabs(position[i]))
            dataset_keep(dataset,
                         failure("%s does not follow from the attributes spacing, origin and shift; a state "
                                 "cannot be cut or moved along an axis",
                                 variable.name));
}

static void read_axis(Dataset *dataset, State *state, int a)
{
    Axis *axis = &state->grid.axis[a];
    Variable nodes = coordinate(dataset, state, a, false);
    if (!variable_bind(dataset, &nodes))
        return;
    transfer_geometry(dataset, nodes.id, axis, &state->operators.scheme, a);
    axis->cells = (int)fmin((double)nodes.length[0], MAX_AXIS_CELLS + 2) - !axis_is_periodic(axis);
    if (state->view == VIEW_SLICED) {
        state->slice.nodes.count[a] = axis->cells + !axis_is_periodic(axis);
        transfer_range(dataset, nodes.id, state, a);
    }
    if (axis->cells < 1 || !nodes.length[0] || (a != Z && axis->shift))
        dataset_keep(dataset, failure("%s must have a cell, and only z can have a shift", nodes.name));
}

/* A user's own variable may bear the name of an absent axis. */
static bool has_axis_variable(const Dataset *dataset, int a)
{
    int id;
    return nc_inq_varid(dataset->id, axis_names[a], &id) == NC_NOERR &&
           dataset_has_attribute(dataset, id, "spacing");
}

/* It is the number of azimuthal modes that makes a state a cylinder. */
static void read_axes(Dataset *dataset, State *state)
{
    Grid *grid = &state->grid;
    int modes = 0, id;
    if (state->view == VIEW_SLICED)
        state->slice.nodes = range_inside(grid);
    else if (nc_inq_varid(dataset->id, "harmonic", &id) == NC_NOERR &&
             dataset_has_attribute(dataset, id, "azimuthal_modes"))
        attribute_integer(dataset, id, "azimuthal_modes", &modes, 1, MAX_MODES);
    grid->axis[X].radial = modes > 0;
    for (int a = 0; a < AXES; a++)
        if (a == Z || (modes ? a == X : has_axis_variable(dataset, a)))
            read_axis(dataset, state, a);
    if (modes)
        cylinder_make(grid, modes);
    if (!dataset->status.error)
        dataset_keep(dataset, grid_check(grid));
}

static void transfer_harmonics(Dataset *dataset, const State *state, Pass pass)
{
    Variable variable = {.name = "harmonic",
                         .type = NC_INT,
                         .scale = 1,
                         .description = "m for the factor on cos(m theta), and -m for that on sin(m theta)"};
    variable_add_axis(dataset, &variable, state, Y, false);
    double label[MAX_HARMONICS];
    for (int h = 0; h < state->grid.axis[Y].harmonics; h++)
        label[h] = harmonic_sign(h) * harmonic_mode(h);
    if (variable_bind(dataset, &variable) && pass == DEFINE)
        attribute_integer(dataset, variable.id, "azimuthal_modes", &(int){grid_modes(&state->grid)}, 1,
                          MAX_MODES);
    if (pass == WRITE)
        variable_transfer(dataset, &variable, NULL, NULL, label);
}

void transfer_axes(Dataset *dataset, State *state, Pass pass)
{
    Grid *grid = &state->grid;
    if (pass == READ)
        read_axes(dataset, state);
    if (grid_is_cylindrical(grid) && !dataset->status.error)
        transfer_harmonics(dataset, state, pass);
    FOR_EACH_MESH_AXIS(a, grid) {
        if (dataset->status.error)
            return;
        Variable nodes = coordinate(dataset, state, a, false);
        if (pass == DEFINE && variable_bind(dataset, &nodes))
            transfer_geometry(dataset, nodes.id, &grid->axis[a], &state->operators.scheme, a);
        if (pass == DEFINE && state->view == VIEW_SLICED)
            transfer_range(dataset, nodes.id, state, a);
        if (pass != DEFINE)
            transfer_positions(dataset, state, a, false, pass);
        if (state->view == VIEW_NONE)
            transfer_positions(dataset, state, a, true, pass);
    }
}

static void transfer_matrix(Dataset *dataset, State *state, OperatorKind kind, int a, Pass pass)
{
    const Grid *grid = &state->grid;
    Banded *matrix = &state->operators.matrix[kind][a];
    const OperatorInfo *info = &operator_info[kind];
    Variable variable = {.type = NC_DOUBLE,
                         .scale = info->per_cell ? 1 / grid->axis[a].spacing : 1,
                         .units = info->per_cell ? "m-1" : "1",
                         .description = info->description};
    name_print(dataset, variable.name, "%s_%s", info->name, grid_axis_name(grid, a));
    if (grid->axis[a].radial)
        variable_add_dimension(dataset, &variable, "mode", "", (size_t)grid_modes(grid));
    variable_add_axis(dataset, &variable, state, a, info->to_half);
    variable_add_dimension(dataset, &variable, variable.name, "_band", (size_t)matrix->width);
    if (!variable_bind(dataset, &variable))
        return;
    if (pass != WRITE)
        attribute_integer(dataset, variable.id, "first_column", &matrix->first, -MAX_REACH, MAX_REACH);
    if (pass == READ && !dataset->status.error) {
        int width = (int)fmin((double)variable.length[variable.rank - 1], 4 * MAX_REACH);
        Status made = banded_create(matrix, grid, a, info->from_half, info->to_half, matrix->first, width);
        matrix->azimuthal = info->azimuthal;
        dataset_keep(dataset, status_within(variable.name, made));
    }
    if (pass != DEFINE && variable_transfer(dataset, &variable, NULL, NULL, matrix->entries) && pass == READ)
        dataset_keep(dataset, status_within(variable.name, banded_prepare(matrix, grid)));
}

void transfer_matrices(Dataset *dataset, State *state, Pass pass)
{
    for (int kind = 0; state->view == VIEW_NONE && kind < OPERATOR_KINDS; kind++)
        FOR_EACH_AXIS(a, &state->grid)
            if (operator_is_used(kind, &state->operators.scheme, &state->grid.axis[a]))
                transfer_matrix(dataset, state, kind, a, pass);
}
