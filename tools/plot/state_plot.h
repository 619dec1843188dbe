/* A field, a density, the one over the other, or a phase space: as curves along a line, and otherwise as a
 * map. */
#pragma once

#include "libcore/analysis/section.h"
#include "tools/plot/gnuplot.h"

/* Any of the texts may be NULL. */
typedef struct {
    const char *formula, *species;
    Course course;
    const char *phase[2], *where; /* the formulas of a phase space: up, and along */
} Subject;

/* Each adds a picture to the script. */
Status plot_state(Gnuplot *plot, const State *state, Subject subject);
Status plot_spectrum(Gnuplot *plot, Dataset *dataset);
