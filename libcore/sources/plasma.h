/* Filling the box with a species, from its recipe. */
#pragma once

#include "libcore/base/formula.h"
#include "libcore/state/state.h"

typedef struct {
    State *state;
    Species *species;
    Formula *profiles; /* one per thread, if the recipe has one */
    int profile_count;
} PlasmaLoader;

/* Checks a species and its recipe, whether from options or from a file. */
Status plasma_check(const Species *species);

Status plasma_loader_create(PlasmaLoader *loader, State *state, Species *species);
void plasma_loader_free(PlasmaLoader *loader);

/* Loads the cells that have come into the box since the last call, with their background. A cell gets the
 * same particles whenever it is loaded. */
Status plasma_load(const PlasmaLoader *loader);

/* About how many particles a rank holds on average once the box has moved `ahead` by so many cells. */
double plasma_expected(const PlasmaLoader *loader, double ahead);

/* Takes over `species`, adds it to the state and fills the box with it. */
Status plasma_add(State *state, Species *species);
