/* A table that has been read: its lines, and what is known of its rows and columns. */
#pragma once

#include "formats/table/row.h"
#include "libcore/base/status.h"

typedef struct {
    char *text;
    char **lines; /* into `text` */
    int line_count;
    char separator;
    int *row; /* the lines that hold data */
    int rows, columns;
    int header_line, units_line; /* -1 if there is none */
    bool has_index;              /* the first column only labels the rows, as pandas and R write it */
    bool numbered;               /* the first column is the one that text_table_number_rows has added */
    char *name[MAX_CELLS + 1];   /* where the header gives none, the column's number from 1 */
    char *unit[MAX_CELLS];       /* empty if none is given */
} TextTable;
