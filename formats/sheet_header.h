/* The names and units of a table's columns. A header is understood or refused, and never passed over. */
#pragma once

#include "formats/sheet_type.h"

/* Reads the lines above the first row. */
Status sheet_read_header(Sheet *sheet, int first_row);

/* Tables get joined. Whether a line among the rows is the header or the row of units again. */
bool sheet_repeats_header(const Sheet *sheet, int line);

/* Fails if a comment among the rows gives the columns other names or units. */
Status sheet_check_comment(const Sheet *sheet, int number);
