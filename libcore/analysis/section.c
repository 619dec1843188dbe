#include "libcore/analysis/section.h"

#include "libcore/analysis/nodes.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"
#include "libcore/formula/formula.h"

#include <stdlib.h>

Course course_of(const State *state, const bool fixed[AXES])
{
    NodeRange nodes = state_nodes(state);
    bool open[AXES];
    for (int a = 0; a < AXES; a++)
        open[a] = nodes.count[a] > 1 && !fixed[a];
    int along = open[Z] ? Z : open[X] ? X : open[Y] ? Y : AXES;
    return (Course){.across = along != X && open[X] ? X : along != Y && open[Y] ? Y : AXES, .along = along};
}

void node_span(double span[SIDES], const State *state, Mirrors mirrors, int a)
{
    const NodeRange nodes = state_nodes(state);
    for (int side = LOW; side < SIDES; side++)
        span[side] = axis_position(&state->grid.axis[a], range_node(&nodes, a, side * (nodes.count[a] - 1)));
    if (is_mirrored(mirrors, a) && nodes.count[a] > 1) {
        span[HIGH] = fmax(-span[LOW], span[HIGH]);
        span[LOW] = -span[HIGH];
    }
}

/* The nodes that a section is interpolated from. */
typedef struct {
    const Grid *grid;
    Course course;
    NodeRange nodes;
} Source;

static bool lies_in_image(const Source *source, int a, double metres)
{
    return is_mirrored(source->course.mirrors, a) && is_beyond_mirror(&source->grid->axis[a], metres);
}

static double place_among(const Source *source, int a, double metres)
{
    double place =
        range_place(&source->nodes, source->grid, a, lies_in_image(source, a, metres) ? -metres : metres);
    return fmin(fmax(place, 0), source->nodes.count[a] - 1);
}

/* A stretched axis is sampled evenly, as finely as its inner zone. Returns the number of samples. */
static int lay_out(Section *section, int side, const Source *source, const State *state, int a)
{
    const Axis *axis = &source->grid->axis[a];
    double span[SIDES], spacing = axis->spacing * source->nodes.stride[a];
    node_span(span, state, source->course.mirrors, a);
    section->name[side] = axis_names[a];
    section->unit[side] = "m";
    section->start[side] = span[LOW];
    section->spacing[side] = spacing;
    if (is_mirrored(source->course.mirrors, a)) {
        int beside = (int)(span[HIGH] / spacing + 1e-6);
        section->start[side] = -beside * spacing;
        return 2 * beside + 1;
    }
    return axis_is_stretched(axis) ? 1 + (int)((span[HIGH] - span[LOW]) / spacing + 1e-6)
                                   : source->nodes.count[a];
}

static Status section_create(Section *section, Source *source, const State *state, Course course)
{
    const Grid *grid = &state->grid;
    *source = (Source){grid, course, state_nodes(state)};
    NodeRange *nodes = &source->nodes;
    for (int a = 0; a < AXES; a++) {
        bool spanned = !course_cuts(&course, a);
        REQUIRE(!spanned || grid->axis[a].cells, "a %dD state has no %s axis", grid_dimensions(grid),
                axis_names[a]);
        REQUIRE(!spanned || nodes->count[a] > 1 || state->view != VIEW_SLICED,
                "this slice has only one node along %s", axis_names[a]);
        if (spanned || !grid->axis[a].cells)
            continue;
        int below = (int)place_among(source, a, course.at[a]);
        nodes->first[a] = (int)range_node(nodes, a, below);
        nodes->count[a] = min_int(2, nodes->count[a] - below);
    }
    *section = (Section){.rows = 1};
    if (course.across != AXES)
        section->rows = lay_out(section, 0, source, state, course.across);
    section->columns = lay_out(section, 1, source, state, course.along);
    return ALLOCATE(section->values, section_points(section));
}

void section_free(Section *section)
{
    free(section->values);
    section->values = NULL;
}

/* Finds the place of a section's point among the source's nodes, with its fraction. Returns the image that
 * the point lies in. */
static Mirrors locate(double node[AXES], const Section *section, const Source *source, ptrdiff_t point)
{
    const Course *course = &source->course;
    const int index[2] = {(int)(point / section->columns), (int)(point % section->columns)};
    Mirrors image = 0;
    for (int a = 0; a < AXES; a++) {
        int side = a == course->along;
        bool cut = course_cuts(course, a);
        double metres = cut ? course->at[a] : section->start[side] + index[side] * section->spacing[side];
        if (source->nodes.count[a] == 1)
            node[a] = 0;
        else if (cut || axis_is_stretched(&source->grid->axis[a]) || is_mirrored(course->mirrors, a))
            node[a] = place_among(source, a, metres);
        else
            node[a] = index[side];
        image |= lies_in_image(source, a, metres) ? 1U << a : 0;
    }
    return image;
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
        Mirrors image = locate(node, section, &source, point);
        for (int a = 0; a < AXES; a++)
            compiled.value[FORMULA_X + a] =
                (is_mirrored(image, a) ? -1 : 1) *
                axis_position(&grid->axis[a], range_node(&source.nodes, a, node[a]));
        for (int c = 0; c < COMPONENTS; c++)
            if (seen[c].data)
                compiled.value[FORMULA_EXTRA + c] =
                    image_sign(grid, c, image) * component_unit(grid, c) * sample(&seen[c], node);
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
