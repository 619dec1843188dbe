#include "libcore/analysis/section.h"

#include "libcore/base/constants.h"
#include "libcore/base/formula.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/grid/halo.h"
#include "libcore/particles/charge.h"

#include <stdlib.h>

static int inner_nodes(const Axis *axis)
{
    return axis_points(axis, false) - axis->layer[LOW] - axis->layer[HIGH];
}

static Status section_create(Section *section, const Grid *grid, int across)
{
    const Axis *z = &grid->axis[Z], *other = &grid->axis[across];
    REQUIRE(other->cells, "a %dD state has no %s axis", grid_dimensions(grid), axis_names[across]);
    /* A stretched axis is sampled evenly, as finely as its inner zone. */
    double span = axis_position(other, other->layer[LOW] + inner_nodes(other) - 1) -
                  axis_position(other, other->layer[LOW]);
    *section = (Section){.across = across,
                         .rows = across == Z ? 1 : 1 + (int)(span / other->spacing + 1e-6),
                         .columns = inner_nodes(z),
                         .start = {axis_position(other, other->layer[LOW]), axis_position(z, z->layer[LOW])},
                         .spacing = {other->spacing, z->spacing}};
    return ALLOCATE(section->values, (size_t)section->rows * (size_t)section->columns);
}

void section_free(Section *section)
{
    free(section->values);
    section->values = NULL;
}

/* The node number, with its fraction, of a section's point along an axis. */
static double node_of(const Section *section, const Grid *grid, int a, int row, int column)
{
    const Axis *axis = &grid->axis[a];
    if (a == Z || (a == section->across && !axis_is_stretched(axis)))
        return axis->layer[LOW] + (a == Z ? column : row);
    double cells = a == section->across ? axis_cells(axis, section->start[0] + row * section->spacing[0]) : 0;
    return fmin(fmax(cells - axis->origin, axis->layer[LOW]), axis->layer[LOW] + inner_nodes(axis) - 1);
}

/* Linear between the nodes across z. */
static double sample(const Field *field, const double node[AXES])
{
    const int corners[AXES] = {node[X] > floor(node[X]) ? 2 : 1, node[Y] > floor(node[Y]) ? 2 : 1, 1};
    double sum = 0;
    FOR_EACH_POINT(step, corners) {
        int at[AXES];
        double weight = 1;
        for (int a = 0; a < AXES; a++) {
            at[a] = (int)node[a] + step[a];
            weight *= 1 - fabs(node[a] - at[a]);
        }
        sum += weight * *field_at(field, at);
    }
    return sum;
}

static void locate(double node[AXES], const Section *section, const Grid *grid, ptrdiff_t point)
{
    for (int a = 0; a < AXES; a++)
        node[a] = node_of(section, grid, a, (int)(point / section->columns), (int)(point % section->columns));
}

Status section_of_formula(Section *section, const State *view, int across, const char *formula)
{
    const Grid *grid = &view->grid;
    SCOPED(formula_free) Formula compiled = {0};
    TRY(formula_create(&compiled, formula, grid->wavelength, component_names));
    TRY(section_create(section, grid, across));
    compiled.value[FORMULA_T] = view->time;
    for (ptrdiff_t point = 0; point < (ptrdiff_t)section->rows * section->columns; point++) {
        double node[AXES];
        locate(node, section, grid, point);
        for (int a = 0; a < AXES; a++)
            compiled.value[FORMULA_X + a] = axis_position(&grid->axis[a], node[a]);
        for (int c = 0; c < COMPONENTS; c++)
            if (compiled.used[FORMULA_EXTRA + c])
                compiled.value[FORMULA_EXTRA + c] = component_unit(grid, c) * sample(&view->field[c], node);
        TRY(formula_evaluate(&section->values[point], &compiled));
    }
    return STATUS_OK;
}

const char *formula_unit(const char *formula)
{
    int component = name_index(formula, component_names);
    return component < 0 ? "SI" : component < BX ? "V/m" : "T";
}

Status number_density(Field *density, const State *state, const Species *species)
{
    const Grid *grid = &state->grid;
    TRY(field_create(density, grid, ON_NODES));
    deposit_species(density, state->operators.scheme.shape, species, grid, 1);
    halo_fold_number(density, grid);
    FOR_EACH_POINT(at, density->size)
        *field_at(density, at) /= (Real)node_volume(grid, at);
    return STATUS_OK;
}

Status section_of_density(Section *section, const State *state, int across, const Species *species)
{
    const Grid *grid = &state->grid;
    TRY(section_create(section, grid, across));
    SCOPED(field_free) Field density = {0};
    TRY(number_density(&density, state, species));
    for (ptrdiff_t point = 0; point < (ptrdiff_t)section->rows * section->columns; point++) {
        double node[AXES];
        locate(node, section, grid, point);
        section->values[point] = critical_density(grid->wavelength) * sample(&density, node);
    }
    return STATUS_OK;
}
