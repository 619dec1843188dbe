/* A plasma's density along z, from a table. */
#pragma once

#include "tools/cli/quantity.h"

typedef struct {
    int points;
    double *z, *value;           /* z does not fall */
    Quantity z_unit, value_unit; /* the second is not given if the values are factors */
} DensityTable;

Status density_table_read(DensityTable *table, const char *path);
void density_table_free(DensityTable *table);
