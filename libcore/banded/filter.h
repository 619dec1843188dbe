/* Filters for the current. */
#pragma once

#include "libcore/banded/stencil.h"
#include "libcore/base/status.h"

typedef enum { FILTER_NONE, FILTER_BINOMIAL, FILTER_LOWPASS_A, FILTER_LOWPASS_B, FILTER_LOWPASS_C } Filter;

enum { MAX_FILTERS = 8 };

/* A product of filters. Those that are not needed are FILTER_NONE. */
typedef struct {
    Filter factor[MAX_FILTERS];
} Filters;

typedef struct {
    char text[MAX_FILTERS * 12];
} FiltersName;

/* From names between commas, and back. */
Status filters_parse(Filters *filters, const char *text);
FiltersName filters_name(Filters filters);

/* On the nodes. Its weights sum to 1. */
Stencil filters_stencil(Filters filters);
