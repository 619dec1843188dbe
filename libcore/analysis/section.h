/* A line along z or a plane through it, of a quantity on the nodes inside the absorbing layers. */
#pragma once

#include "libcore/state/state.h"

/* `across` is X or Y for a plane, or Z for the line. The other axes are cut at zero, or at the nearest end.
 */
typedef struct {
    int across;
    int rows, columns;           /* nodes across, and along z */
    double start[2], spacing[2]; /* m: across, and along z */
    double *values;              /* in SI; z varies fastest */
} Section;

/* Of a formula in Ex ... Bz, in a view. */
Status section_of_formula(Section *section, const State *view, int across, const char *formula);

/* The SI unit of such a formula, if it is a single component. Otherwise just "SI". */
const char *formula_unit(const char *formula);

/* Creates the number density of a species on the nodes, in nc. */
Status number_density(Field *density, const State *state, const Species *species);

/* Of that, in m⁻³. */
Status section_of_density(Section *section, const State *state, int across, const Species *species);

void section_free(Section *section);
