/* A field, a density, or the one over the other: as curves in 1D, and otherwise as a map. */
#pragma once

#include "libcore/state/state.h"
#include "tools/plot/gnuplot.h"

typedef struct {
    const char *formula, *species; /* either may be NULL */
    int across;                    /* as in a Section */
} Subject;

/* Turns the state into a view. */
Status plot_state(State *state, Subject subject, const Style *style, Output *output);
