/* Writing tables: comments with the units, a line of names, and rows of numbers that read back exactly. */
#pragma once

#include "formats/netcdf/output.h"

typedef struct {
    const char *name, *unit;
} Column;

typedef struct {
    Output *output;
    int columns;
} Table;

/* Starts the rows of a frame, with the heading if the file is new. output_end finishes them. */
Status table_begin(Table *table, Output *output, const Column *column, int count);

/* The same, with a comment above the units, unless `note` is NULL. */
Status table_begin_noted(Table *table, Output *output, const Column *column, int count, const char *note);

void table_row(const Table *table, const double *values);

/* `unit` for a sum over a whole grid, which is per m in 2D and per m² in 1D. */
#define PER_GRID(unit, dimensions) ((dimensions) == 3 ? unit : (dimensions) == 2 ? unit "/m" : unit "/m^2")
