/* The variables and attributes of a frame that expic does not know. They pass through every tool. */
#pragma once

#include "formats/dataset.h"
#include "libcore/state/state.h"

typedef struct ExtraAttribute ExtraAttribute;
typedef struct ExtraVariable ExtraVariable;

typedef struct {
    ExtraAttribute *attributes;
    ExtraVariable *variables;
    int attribute_count, variable_count;
    size_t bytes;
} Extras;

/* Copies all that is left in a dataset after the state has been read from it. */
void extras_read(Extras *extras, Dataset *dataset, const State *state);

/* Adds them to a dataset whose own variables are defined. What expic has written takes precedence. */
void extras_define(const Extras *extras, Dataset *dataset);

/* A variable on a species' dimension follows its particles by their ids; new ones get its fill value. */
void extras_write(const Extras *extras, Dataset *dataset, const State *state);

void extras_free(Extras *extras);
