/* Formulas as people write them in C, Python or on paper, rewritten for muparser. */
#pragma once

#include "libcore/base/status.h"

typedef struct {
    const char *name;
    double value; /* in SI; 0 for the grid's wavelength */
} FormulaUnit;

/* The units that may follow a number. The last has no name. */
extern const FormulaUnit formula_units[];

/* Refuses what muparser would accept with another meaning. `extra` is as for formula_create. The caller frees
 * `*translated`. */
Status formula_translate(char **translated, const char *text, const char *const *extra);
