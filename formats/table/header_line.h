/* A line above a table's data: how it divides into columns, and whether it holds names, units or prose. */
#pragma once

#include "formats/table/text_table.h"

typedef struct {
    Cell cell[MAX_CELLS];
    int count;
    bool is_comment;
    bool fits;      /* it has a cell for each column */
    bool has_names; /* it reads like the names of columns, whether or not it fits */
    bool has_units; /* it holds units alone */
} HeaderLine;

/* A comment's mark, and a label such as "columns:", are left out. A line that only sets a value, like
 * "# z: m", has no cells. */
void line_examine(HeaderLine *line, const TextTable *text_table, int number);

bool line_is_units(const TextTable *text_table, int number);

/* Cuts "[unit]" or "(unit)" off the end of a cell. The argument in n(z) is dropped. */
Cell cell_cut_unit(Cell *cell);

/* "1e18 cm^-3" is the unit of a column, but "800 nm" is a remark. */
bool is_column_unit(const char *text);
