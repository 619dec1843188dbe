/* A line or a plane through a state, of a quantity on the nodes inside the absorbing layers. */
#pragma once

#include "libcore/analysis/mirror.h"
#include "libcore/state/state.h"

/* Values on an even mesh, in SI. Pairs have the rows first, and then the columns, which vary fastest. */
typedef struct {
    int rows, columns;
    double start[2], spacing[2];
    const char *name[2], *unit[2]; /* a line has no name for its one row */
    double *values;
} Section;

/* Where a section lies. */
typedef struct {
    int across, along; /* the axes of the rows, or AXES for a line, and of the columns */
    double
        at[AXES]; /* m: where the other axes are cut. A place beyond the nodes stands for the nearest one */
    Mirrors mirrors; /* those that the section reaches across */
} Course;

/* Through zero, along the axes that have several nodes and are not `fixed`: the plane xz if it can be.
 * `along` is AXES if none is left. */
Course course_of(const State *state, const bool fixed[AXES]);

static inline bool course_cuts(const Course *course, int a)
{
    return a != course->across && a != course->along;
}

/* The positions in m of the first and last nodes that a state has on an axis, or of their images. */
void node_span(double span[SIDES], const State *state, Mirrors mirrors, int a);

/* Of a formula in Ex ... Bz. */
Status section_of_formula(Section *section, const State *state, Course course, const char *formula);

/* The SI unit of such a formula, if it is a single component. Otherwise just "SI". */
const char *formula_unit(const char *formula);

Status section_of_density(Section *section, const State *state, Course course, const Species *species);

static inline ptrdiff_t section_points(const Section *section)
{
    return (ptrdiff_t)section->rows * section->columns;
}

void section_free(Section *section);
