#include "libcore/analysis/section.h"

#include "libcore/analysis/nodes.h"
#include "libcore/base/constants.h"
#include "libcore/base/formula.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <stdlib.h>

Course course_of(const State *state)
{
    NodeRange nodes = state_nodes(state);
    int along = nodes.count[Z] > 1 ? Z : nodes.count[X] > 1 ? X : nodes.count[Y] > 1 ? Y : Z;
    return (Course){along != X && nodes.count[X] > 1   ? X
                    : along != Y && nodes.count[Y] > 1 ? Y
                                                       : AXES,
                    along};
}

/* The nodes that a section is interpolated from. */
typedef struct {
    const Grid *grid;
    Course course;
    NodeRange nodes;
} Source;

static double place_among(const Source *source, int a, double metres)
{
    return fmin(fmax(range_place(&source->nodes, source->grid, a, metres), 0), source->nodes.count[a] - 1);
}

/* A stretched axis is sampled evenly, as finely as its inner zone. Returns the number of samples. */
static int lay_out(Section *section, int side, const Source *source, int a)
{
    const Axis *axis = &source->grid->axis[a];
    const NodeRange *nodes = &source->nodes;
    section->name[side] = axis_names[a];
    section->unit[side] = "m";
    section->start[side] = axis_position(axis, nodes->first[a]);
    section->spacing[side] = axis->spacing * nodes->stride[a];
    double span = axis_position(axis, range_node(nodes, a, nodes->count[a] - 1)) - section->start[side];
    return axis_is_stretched(axis) ? 1 + (int)(span / section->spacing[side] + 1e-6) : nodes->count[a];
}

static Status section_create(Section *section, Source *source, const State *state, Course course)
{
    const Grid *grid = &state->grid;
    *source = (Source){grid, course, state_nodes(state)};
    NodeRange *nodes = &source->nodes;
    for (int a = 0; a < AXES; a++) {
        bool spanned = a == course.across || a == course.along;
        REQUIRE(!spanned || grid->axis[a].cells, "a %dD state has no %s axis", grid_dimensions(grid),
                axis_names[a]);
        REQUIRE(!spanned || nodes->count[a] > 1 || state->view != VIEW_SLICED,
                "this slice has only one node along %s", axis_names[a]);
        if (spanned || !grid->axis[a].cells)
            continue;
        int below = (int)place_among(source, a, 0);
        nodes->first[a] = (int)range_node(nodes, a, below);
        nodes->count[a] = min_int(2, nodes->count[a] - below);
    }
    *section = (Section){.rows = 1};
    if (course.across != AXES)
        section->rows = lay_out(section, 0, source, course.across);
    section->columns = lay_out(section, 1, source, course.along);
    return ALLOCATE(section->values, section_points(section));
}

void section_free(Section *section)
{
    free(section->values);
    section->values = NULL;
}

/* The place among the source's nodes, with its fraction, of a section's point. */
static void locate(double node[AXES], const Section *section, const Source *source, ptrdiff_t point)
{
    const int index[2] = {(int)(point / section->columns), (int)(point % section->columns)};
    for (int a = 0; a < AXES; a++) {
        int side = a == source->course.along;
        if (!side && a != source->course.across)
            node[a] = source->nodes.count[a] > 1 ? place_among(source, a, 0) : 0;
        else if (axis_is_stretched(&source->grid->axis[a]))
            node[a] = place_among(source, a, section->start[side] + index[side] * section->spacing[side]);
        else
            node[a] = index[side];
    }
}

/* Linear between the nodes. */
static double sample(const Field *field, const double node[AXES])
{
    const int corners[AXES] = {node[X] > floor(node[X]) ? 2 : 1, node[Y] > floor(node[Y]) ? 2 : 1,
                               node[Z] > floor(node[Z]) ? 2 : 1};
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

Status section_of_formula(Section *section, const State *state, Course course, const char *formula)
{
    const Grid *grid = &state->grid;
    Source source;
    SCOPED(formula_free) Formula compiled = {0};
    SCOPED(components_free) Field seen[COMPONENTS] = {0};
    TRY(formula_create(&compiled, formula, grid->wavelength, component_names));
    TRY(section_create(section, &source, state, course));
    for (int c = 0; c < COMPONENTS; c++)
        if (compiled.used[FORMULA_EXTRA + c])
            TRY(component_on_nodes(&seen[c], state, c, &source.nodes));
    compiled.value[FORMULA_T] = state->time;
    for (ptrdiff_t point = 0; point < section_points(section); point++) {
        double node[AXES];
        locate(node, section, &source, point);
        for (int a = 0; a < AXES; a++)
            compiled.value[FORMULA_X + a] =
                axis_position(&grid->axis[a], range_node(&source.nodes, a, node[a]));
        for (int c = 0; c < COMPONENTS; c++)
            if (seen[c].data)
                compiled.value[FORMULA_EXTRA + c] = component_unit(grid, c) * sample(&seen[c], node);
        TRY(formula_evaluate(&section->values[point], &compiled));
    }
    return STATUS_OK;
}

const char *formula_unit(const char *formula)
{
    int component = name_index(formula, component_names);
    return component < 0 ? "SI" : component < BX ? "V/m" : "T";
}

Status section_of_density(Section *section, const State *state, Course course, const Species *species)
{
    Source source;
    SCOPED(field_free) Field density = {0};
    TRY(section_create(section, &source, state, course));
    TRY(density_on_nodes(&density, state, species, &source.nodes));
    for (ptrdiff_t point = 0; point < section_points(section); point++) {
        double node[AXES];
        locate(node, section, &source, point);
        section->values[point] = critical_density(state->grid.wavelength) * sample(&density, node);
    }
    return STATUS_OK;
}
