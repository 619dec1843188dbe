/* Filters for the current. */
#pragma once

#include "libcore/banded/stencil.h"

typedef enum { FILTER_NONE, FILTER_BINOMIAL, FILTER_LOWPASS_A, FILTER_LOWPASS_B, FILTER_LOWPASS_C } Filter;

extern const char *const filter_names[];

/* On the nodes. Its weights sum to 1. */
Stencil filter_stencil(Filter filter);
