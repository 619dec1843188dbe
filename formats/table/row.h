/* One line of a table: its cells, and the numbers in them. */
#pragma once

#include <stdbool.h>

enum { MAX_CELLS = 256 };

/* A piece of a line, without its quotes and the spaces around it. */
typedef struct {
    const char *start;
    int length;
} Cell;

/* A name or a unit as a string. cell_text cuts a longer cell short, and returns `text`. */
typedef char CellText[128];
const char *cell_text(CellText text, Cell cell);

/* Whether text starts with a # that is not a spreadsheet's error value, like #N/A. */
bool starts_comment(const char *text);

/* Whether a whole line is a comment: it starts with #, %, ! or //. */
bool is_comment_line(const char *line);

/* Cuts a line at `separator`, of which ' ' stands for any run of blanks. Empty cells and a # comment at the
 * end do not count. Returns the number of cells, or MAX_CELLS if there are that many or more. */
int row_split(Cell cells[MAX_CELLS], const char *line, char separator);

/* Reads 1.5, 1,5, 1.5E-6, Fortran's 1.5D-6, 1.5×10⁻⁶, nan or inf. */
bool cell_number(double *value, Cell cell);
int row_count_numbers(const Cell *cells, int count);

/* Whether a number looks like 1,234 or 1.234, with `mark`, and so might have its thousands marked. */
bool cell_might_be_grouped(Cell cell, char mark);

/* Reads 1,234.5, 1.234,5, 1 234 or 1,234,567. It is for what cell_number refuses, since 1,234 is in doubt. */
bool cell_grouped_number(double *value, Cell cell);
