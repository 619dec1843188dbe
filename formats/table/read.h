/* Reading a table, ours or one that a spreadsheet or another program has saved. */
#pragma once

#include "formats/table/text_table.h"

#include <stdio.h>

/* Finds the separator, the header and the rows. Titles, comments and empty rows are passed over, but a line
 * of names or units that does not fit the columns is an error. */
Status text_table_read(TextTable *text_table, FILE *file);

void text_table_free(TextTable *text_table);

/* Puts a column "row", counted from 1, before the only column of a table. */
Status text_table_number_rows(TextTable *text_table);

/* The column of this name, in any letter case, or -1. */
int text_table_column(const TextTable *text_table, const char *name);

/* The same, but fails with the nearest name. */
Status text_table_find(int *column, const TextTable *text_table, const char *name);

/* A value per row, for the caller to free; NaN for an empty cell. Anything else that is not surely one number
 * is an error that names its line. */
Status text_table_values(double **values, const TextTable *text_table, int column);
