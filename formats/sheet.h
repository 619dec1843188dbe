/* Reading a table, ours or one that a spreadsheet or another program has saved. */
#pragma once

#include "formats/sheet_type.h"

#include <stdio.h>

/* Finds the separator, the header and the rows. Titles, comments and empty rows are passed over, but a line
 * of names or units that does not fit the columns is an error. */
Status sheet_read(Sheet *sheet, FILE *file);

void sheet_free(Sheet *sheet);

/* Puts a column "row", counted from 1, before the only column of a table. */
Status sheet_number_rows(Sheet *sheet);

/* The column of this name, in any letter case, or -1. */
int sheet_column(const Sheet *sheet, const char *name);

/* The same, but fails with the nearest name. */
Status sheet_find(int *column, const Sheet *sheet, const char *name);

/* A value per row, for the caller to free; NaN for an empty cell. Anything else that is not surely one number
 * is an error that names its line. */
Status sheet_values(double **values, const Sheet *sheet, int column);
