#include "tools/cli/place.h"

#include "libcore/analysis/moments.h"
#include "libcore/base/memory.h"
#include "tools/cli/prefix.h"

#include <stdio.h>
#include <string.h>

void place_parse(PlaceOption *place)
{
    Word words[AXES];
    if (!place->text)
        return;
    if (!split_by_axis(words, "at", place->text))
        usage_error("--at: '%s' should name its axis, as in y=0", place->text);
    for (int a = 0; a < AXES; a++) {
        place->given[a] = *words[a];
        place->at_centroid[a] = strcmp(words[a], "centroid") == 0;
        if (place->given[a] && !place->at_centroid[a])
            usage_check("at", quantity_parse(&place->position[a], words[a], DISTANCE));
    }
}

/* To a hundredth of a cell, however far the window has gone. */
static Shown shown_position(const Axis *axis, double metres)
{
    Scale scale = scale_for(metres, "m");
    Shown result = {"0"};
    int digits = (int)fmin(fmax(3 + log10(fabs(metres) / axis->spacing), 4), 15);
    if (fabs(metres) > 1e-6 * axis->spacing)
        snprintf(result.text, sizeof result.text, "%.*g %s", digits, metres * scale.factor, scale.unit);
    return result;
}

/* Whether a position belongs to the nodes: to half their distance, and up to the end of a periodic axis. */
static bool is_held(const State *state, const double span[SIDES], int a, double metres)
{
    const Axis *axis = &state->grid.axis[a];
    const NodeRange nodes = state_nodes(state);
    double margin = axis->spacing * axis_slope(axis, nodes.first[a]) * nodes.stride[a] * (0.5 + 1e-6);
    return metres >= span[LOW] - margin &&
           metres <= span[HIGH] + (axis_is_periodic(axis) && nodes.count[a] > 1 ? 2 : 1) * margin;
}

/* The nearest node, since interpolating would damp a laser. Without fields, it is that in the middle. */
static double node_at_centroid(const State *state, const double span[SIDES], int a)
{
    const Grid *grid = &state->grid;
    const NodeRange nodes = state_nodes(state);
    double metres = centroid_with_images(state_centroid(state), grid_mirrors(grid)).position[a];
    double place = range_place(&nodes, grid, a, isnan(metres) ? span[LOW] / 2 + span[HIGH] / 2 : metres);
    return axis_position(&grid->axis[a], range_node(&nodes, a, round(place)));
}

static Status place_on_axis(Course *course, const PlaceOption *place, const State *state, Fallback fallback,
                            int a)
{
    const Axis *axis = &state->grid.axis[a];
    double span[SIDES], wanted = quantity_si(place->position[a], state->grid.wavelength);
    node_span(span, state, course->mirrors, a);
    bool missed = !place->given[a] && span[LOW] < span[HIGH] && !is_held(state, span, a, 0);
    if (place->at_centroid[a] || (missed && fallback == FIELD_CENTROID)) {
        wanted = node_at_centroid(state, span, a);
    }
    REQUIRE(!place->given[a] || is_held(state, span, a, wanted),
            "--at: %s = %s lies outside the %s, %s to %s", axis_names[a], shown_position(axis, wanted).text,
            state->view == VIEW_SLICED ? "slice" : "box", shown_position(axis, span[LOW]).text,
            shown_position(axis, span[HIGH]).text);
    course->at[a] = fmin(fmax(wanted, span[LOW]), span[HIGH]);
    if (missed)
        warn("%s = 0 lies outside the box, so the cut goes through %s; choose its place with --at %s=LENGTH",
             axis_names[a],
             fallback == FIELD_CENTROID ? "the centroid of the field energy" : "the nearest edge",
             axis_names[a]);
    return STATUS_OK;
}

Status place_course(Course *course, const PlaceOption *place, const State *state, Fallback fallback)
{
    for (int a = 0; a < AXES; a++) {
        bool present = state->grid.axis[a].cells;
        REQUIRE(present || !place->given[a], "--at: a %dD state has no %s axis",
                grid_dimensions(&state->grid), axis_names[a]);
        REQUIRE(course_cuts(course, a) || !place->given[a],
                "--at cannot fix %s, because the cut runs along it", axis_names[a]);
        if (present && course_cuts(course, a))
            TRY(place_on_axis(course, place, state, fallback, a));
    }
    return STATUS_OK;
}

Status append_place(char **text, const Course *course, const Grid *grid)
{
    FOR_EACH_AXIS(a, grid)
        if (course_cuts(course, a))
            TRY(text_print(text, "%s, %s = %s", *text, axis_names[a],
                           shown_position(&grid->axis[a], course->at[a]).text));
    return STATUS_OK;
}
