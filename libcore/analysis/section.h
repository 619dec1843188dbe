/* A line or a plane through a state, of a quantity on the nodes inside the absorbing layers. */
#pragma once

#include "libcore/state/state.h"

/* Values on an even mesh, in SI. Pairs have the rows first, and then the columns, which vary fastest. */
typedef struct {
    int rows, columns;
    double start[2], spacing[2];
    const char *name[2], *unit[2]; /* a line has no name for its one row */
    double *values;
} Section;

/* The axes of the rows, or AXES for a line, and of the columns. The others are cut at zero, or at the nearest
 * end. */
typedef struct {
    int across, along;
} Course;

/* The plane y = 0, the line along z in 1D, or whatever a slice has left. */
Course course_of(const State *state);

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
