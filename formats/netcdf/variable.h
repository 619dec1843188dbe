/* The variables of a netCDF dataset that hold numbers in known units. */
#pragma once

#include "formats/netcdf/dataset.h"
#include "formats/netcdf/packing.h"

/* How a variable is laid out, and what its numbers mean. */
typedef struct {
    Name name;
    int rank;
    Name dimension[3];
    size_t length[3]; /* when reading, a 0 is filled in from the dataset */
    nc_type type;
    double scale;      /* SI per stored unit */
    const char *units; /* the SI ones, or NULL */
    const char *description;

    /* Set by variable_bind. */
    int id;
    Packing packing; /* from the numbers that were found to the ones that expic keeps */
} Variable;

void variable_add_dimension(Dataset *dataset, Variable *variable, const char *stem, const char *suffix,
                            size_t length);

/* Defines the variable if the dataset is being defined. Otherwise finds it and checks its shape. */
bool variable_bind(Dataset *dataset, Variable *variable);

/* Writes or reads a block of values, or if `start` is NULL, all of a variable that every rank has whole.
 * Values that are read are rescaled, and must be finite. Writing turns -0 into 0 in place, so that equal
 * states are equal in every bit. */
bool variable_transfer(Dataset *dataset, const Variable *variable, const size_t *start, const size_t *count,
                       double *values);
