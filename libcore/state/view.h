/* Turning a state into a view, with all six fields on the nodes. */
#pragma once

#include "libcore/state/state.h"

/* A view stays as it is. */
Status view_destagger(State *state);

/* Halves the spacings. The new nodes are interpolated to the order of the differences. */
Status view_supersample(State *state);
