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
    char *name[MAX_CELLS + 1]; /* without a heading, the columns' numbers from 1 */
    char *unit[MAX_CELLS];     /* empty if none is given */
} Sheet;

/* Finds the separator, the heading and the rows. Titles above the heading, # comments and empty rows are
 * passed over. */
Status sheet_read(Sheet *sheet, FILE *file);

/* The same for a file by name. A failure does not name the file. */
Status sheet_load(Sheet *sheet, const char *path);

void sheet_free(Sheet *sheet);

/* The column of this name, in any letter case, or -1. */
int sheet_column(const Sheet *sheet, const char *name);

/* The same, but fails with the nearest name. */
Status sheet_find(int *column, const Sheet *sheet, const char *name);

/* A value per row, for the caller to free; NaN for an empty cell. Anything else that is not surely one number
 * is an error that names its line. */
Status sheet_values(double **values, const Sheet *sheet, int column);
