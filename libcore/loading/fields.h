/* Fields from formulas, in V/m or T. */
#pragma once

#include "libcore/state/state.h"

/* Adds to a component, at the points where it lies. */
Status fields_add(State *state, int component, const char *formula);

/* Adds to the component that acts on the particles without being evolved. */
Status fields_add_external(State *state, int component, const char *formula);
