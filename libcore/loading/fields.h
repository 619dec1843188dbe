/* Fields from formulas, in V/m or T. */
#pragma once

#include "libcore/loading/mode_content.h"

/* Adds to a component, at the points where it lies. */
Status fields_add(State *state, int component, const char *formula);

/* Adds to the component that acts on the particles without being evolved. */
Status fields_add_external(State *state, int component, const char *formula);

/* As fields_add, in a cylinder, for the Cartesian components that have a formula. */
Status fields_add_in_modes(State *state, ModeContent *content, const char *const formula[COMPONENTS]);
