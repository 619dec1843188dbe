#include "libcore/analysis/nodes.h"

#include "libcore/analysis/mode_sum.h"
#include "libcore/banded/product.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/grid/bricks.h"
#include "libcore/grid/cylinder.h"
#include "libcore/parallel/halo_exchange.h"
#include "libcore/particles/charge_density.h"
#include "libcore/particles/rings.h"

#include <string.h>

/* Makes a view hold only the wanted nodes along an axis. Along z too, it may then have a stride. */
static void pick(Field *view, const State *state, const NodeRange *range, int a)
{
    const NodeRange *held = &state->slice.nodes;
    int first = state->view == VIEW_SLICED ? held->first[a] : state->grid.axis[a].start;
    int stride = state->view == VIEW_SLICED ? held->stride[a] : 1;
    view->data += (range->first[a] - first) / stride * view->stride[a];
    view->stride[a] *= range->stride[a] / stride;
    view->size[a] = range->count[a];
}

static const Real *point_of(const Field *view, const int at[AXES])
{
    return field_row(view, at[X], at[Y]) + at[Z] * view->stride[Z];
}

/* A row of a matrix times the line of a view that goes through `at`. */
static double row_product(const Banded *matrix, int row, const Field *view, const int at[AXES],
                          const Axis *axis)
{
    int a = matrix->axis;
    const Real *line = point_of(view, at) - at[a] * view->stride[a];
    double sum = 0;
    for (int j = 0, column = row + matrix->first; j < matrix->width; j++, column++) {
        bool inside = column >= 0 && column < view->size[a];
        sum += banded_row(matrix, row)[j] *
               line[(inside ? column : axis_image(axis, column, true, EVEN).index) * view->stride[a]];
    }
    return sum;
}

/* Replaces a block by what a view has on the wanted nodes, through a matrix along its axis if there is one.
 */
static Status replace(Field *block, Field view, const Banded *matrix, const NodeRange *range,
                      const Grid *grid)
{
    int size[AXES] = {view.size[X], view.size[Y], view.size[Z]}, a = matrix ? matrix->axis : Z;
    size[a] = range->count[a];
    Field made;
    TRY(field_create_block(&made, size));
    int sheets = field_points(&made) ? size[X] : 0;
#pragma omp parallel for if (worth_threads(size))
    for (int x = 0; x < sheets; x++)
        for (int at[AXES] = {x, 0, 0}; at[X] == x; point_advance(at, size))
            *field_at(&made, at) = matrix ? (Real)row_product(matrix, (int)range_node(range, a, at[a]), &view,
                                                              at, &grid->axis[a])
                                          : *point_of(&view, at);
    field_free(block);
    *block = made;
    return STATUS_OK;
}

static Status destagger_whole(Field *nodes, const State *state, const Field *field)
{
    const Grid *grid = &state->grid;
    SCOPED(field_free) Field first = {0}, second = {0};
    TRY(field_create(nodes, grid, ON_NODES));
    TRY(field_create(&first, grid, ON_NODES));
    TRY(field_create(&second, grid, ON_NODES));
    const Banded *matrix[AXES];
    operators_destagger(matrix, &state->operators, field->stagger);
    banded_apply_each(nodes, matrix, field, grid, (Field[]){first, second});
    return STATUS_OK;
}

/* Between ranks it is simpler to put the whole field on the nodes. The block gets those that this rank holds.
 */
static Status shared_on_nodes(Field *block, const State *state, const Field *field, const NodeRange *range)
{
    const Grid *grid = &state->grid;
    SCOPED(field_free) Field nodes = {0};
    TRY(destagger_whole(&nodes, state, field));
    Field view = nodes;
    const NodeRange held = range_held((int[AXES]){0}, range, grid);
    for (int a = 0; a < AXES; a++)
        pick(&view, state, &held, a);
    return replace(block, view, NULL, &held, grid);
}

static Status field_on_nodes(Field *block, const State *state, const Field *field, const NodeRange *range)
{
    if (state->grid.domain)
        return shared_on_nodes(block, state, field, range);
    Field view = *field;
    for (int a = 0; a < AXES; a++)
        if (!is_half(field->stagger, a))
            pick(&view, state, range, a);
    if (field->stagger == ON_NODES)
        return replace(block, view, NULL, range, &state->grid);
    for (int cut_first = 1; cut_first >= 0; cut_first--)
        for (int a = 0; a < AXES; a++)
            if (is_half(field->stagger, a) && (range->count[a] == 1) == cut_first) {
                TRY(replace(block, view, &state->operators.matrix[DESTAGGER][a], range, &state->grid));
                view = *block;
            }
    return STATUS_OK;
}

State state_as_cartesian(const State *state)
{
    State cartesian = *state;
    cartesian.grid = grid_as_cartesian(&state->grid);
    if (grid_is_cylindrical(&state->grid)) {
        cartesian.cylinder = state;
        cartesian.operators.scheme.order[Y] = state->operators.scheme.order[X];
        cartesian.operators.scheme.enhance[Y] = state->operators.scheme.enhance[X];
    }
    return cartesian;
}

static Status component_of_cylinder(Field *block, const State *state, int component, const NodeRange *range)
{
    const State *cylinder = state->cylinder;
    SCOPED(components_free) Field nodes[COMPONENTS] = {0};
    for (int c = 0; c < COMPONENTS; c++)
        if (c / AXES == component / AXES && (c % AXES == Z) == (component % AXES == Z))
            TRY(destagger_whole(&nodes[c], cylinder, &cylinder->field[c]));
    return mode_sum_component(block, nodes, component, &cylinder->grid, range);
}

Status component_on_nodes(Field *block, const State *state, int component, const NodeRange *range)
{
    REQUIRE(state->field[component].data, "this slice has no %s; add it to --keep where the slice is cut",
            component_names[component]);
    if (state->cylinder)
        return component_of_cylinder(block, state, component, range);
    return field_on_nodes(block, state, &state->field[component], range);
}

/* What a density of 1 deposits there. The modes above 0 have nothing on the axis. */
static double ring_volume(const Axis *radial, int shape, int node, int harmonic)
{
    if (node == 0)
        return harmonic ? INFINITY : shape_volume(shape, 0);
    if (node == radial->cells) /* with the part that the wall has folded back */
        return (node / 2.0 - shape_volume(shape, 0)) * axis_radius(radial, node) / node *
               axis_slope(radial, node);
    return shape_volume(shape, node) * axis_radius(radial, node) / node * axis_slope(radial, node);
}

static void divide_by_rings(const Field *density, const Grid *grid, int shape)
{
    const Grid line = {.axis[Z] = grid->axis[Z]};
    for (int i = 0; i < density->size[X]; i++)
        for (int h = 0; h < density->size[Y]; h++) {
            double ring = ring_volume(&grid->axis[X], shape, i, h);
            for (int z = 0; z < density->size[Z]; z++)
                field_row(density, i, h)[z] /= (Real)(ring * node_volume(&line, (int[]){0, 0, z}));
        }
}

void deposit_to_density(const Field *density, const Grid *grid, int shape)
{
    halo_fold_number(density, grid);
    if (grid_is_cylindrical(grid))
        divide_by_rings(density, grid, shape);
    else
        FOR_EACH_POINT(at, density->size)
            *field_at(density, at) /= (Real)node_volume(grid, at);
}

Status number_density(Field *density, const State *state, const Species *species)
{
    const Grid *grid = &state->grid;
    TRY(field_create(density, grid, ON_NODES));
    if (species->density.data) {
        field_copy(density, &species->density);
        return STATUS_OK;
    }
    deposit_species(density, state->operators.scheme.shape, species, grid, 1);
    deposit_to_density(density, grid, state->operators.scheme.shape);
    return STATUS_OK;
}

Status density_on_nodes(Field *block, const State *state, const Species *species, const NodeRange *range)
{
    if (species->density.data && !state->cylinder)
        return field_on_nodes(block, state, &species->density, range);
    REQUIRE(state->view != VIEW_SLICED,
            "this slice has no %s_density; add it to --keep where the slice is cut", species->name);
    SCOPED(field_free) Field density = {0};
    TRY(number_density(&density, state->cylinder ? state->cylinder : state, species));
    return state->cylinder ? mode_sum_density(block, &density, &state->cylinder->grid, range)
                           : field_on_nodes(block, state, &density, range);
}

Status part_find(Part *part, const State *state, const char *name)
{
    const char *names[MAX_SPECIES + COMPONENTS + 2] = {0}, *suffix = strrchr(name, '_');
    int species = state->species_count;
    for (int n = 0; n <= species + COMPONENTS; n++)
        names[n] = n < species                ? state->species[n].name
                   : n < species + COMPONENTS ? component_names[n - species]
                                              : "centroid";
    if (name_index(name, names) < 0 && suffix && strcmp(suffix, "_density") == 0) {
        OWNED char *stem = NULL;
        TRY(text_print(&stem, "%.*s", (int)(suffix - name), name));
        names[species] = NULL;
        part->kind = PART_DENSITY;
        return name_find(&part->index, "species", stem, names);
    }
    int n = 0;
    TRY(name_find(&n, "variable", name, names));
    *part = n < species ? (Part){PART_PARTICLES, n}
                        : (Part){n < species + COMPONENTS ? PART_COMPONENT : PART_CENTROID, n - species};
    return STATUS_OK;
}

Status part_on_nodes(Field *block, const State *state, Part part, const NodeRange *range)
{
    return part.kind == PART_COMPONENT ? component_on_nodes(block, state, part.index, range)
                                       : density_on_nodes(block, state, &state->species[part.index], range);
}
