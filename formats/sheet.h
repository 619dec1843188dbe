/* Reading a table, ours or one that a spreadsheet or another program has saved. */
#pragma once

#include "formats/cells.h"
#include "libcore/base/status.h"

#include <stdio.h>

typedef struct {
    char *text;
    char **lines; /* into `text` */
    int line_count;
    char separator;
    int *row; /* the lines that hold data */
    int rows, columns;
    int header_line, units_line; /* -1 if there is none */
    bool has_index;              /* the first column only labels the rows, as pandas and R write it */
    bool numbered;               /* the first column is the one that sheet_number_rows has added */
    char *name[MAX_CELLS + 1];   /* where the header gives none, the column's number from 1 */
    char *unit[MAX_CELLS];       /* empty if none is given */
} Sheet;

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
