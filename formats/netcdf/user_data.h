/* The variables and attributes of a frame that expic does not know. They pass through every tool. */
#pragma once

#include "formats/netcdf/dataset.h"
#include "libcore/state/state.h"

typedef struct UserAttribute UserAttribute;
typedef struct UserVariable UserVariable;

typedef struct {
    UserAttribute *attributes;
    UserVariable *variables;
    int attribute_count, variable_count;
    size_t bytes;
} UserData;

/* Copies all that is left in a dataset after the state has been read from it. */
void user_data_read(UserData *user_data, Dataset *dataset, const State *state);

/* Adds them to a dataset whose own variables are defined. What expic has written takes precedence. */
void user_data_define(const UserData *user_data, Dataset *dataset);

/* A variable on a species' dimension follows its particles by their ids; new ones get its fill value. */
void user_data_write(const UserData *user_data, Dataset *dataset, const State *state);

/* For a state whose grid changes. */
void user_data_drop_variables(UserData *user_data);

void user_data_free(UserData *user_data);
