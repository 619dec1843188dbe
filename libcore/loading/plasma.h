/* Filling the box with a species, from its recipe. */
#pragma once

#include "libcore/loading/sampler.h"
#include "libcore/state/state.h"

typedef struct {
    State *state;
    Species *species;
    Sampler *samplers; /* for each thread, one for each member of the species' mixture */
    int sampler_count;
    int members, own; /* the size of that mixture, and the place of the species in it */
    bool waits;       /* see mixture_waits_at_front */
} PlasmaLoader;

/* Checks a species and its recipe, whether from options or from a file. */
Status plasma_check(const Species *species);

Status plasma_loader_create(PlasmaLoader *loader, State *state, Species *species);
void plasma_loader_free(PlasmaLoader *loader);

/* Loads the cells that have come into the box since the last call, with their background or their field. A
 * cell gets the same particles whenever it is loaded. */
Status plasma_load(const PlasmaLoader *loader);

/* About how many particles a rank holds on average once the box has moved `ahead` by so many cells. */
double plasma_expected(const PlasmaLoader *loader, double ahead);

/* Takes over `species`, adds it to the state and fills the box with it. */
Status plasma_add(State *state, Species *species);
