/* The names and units of a table's columns. A header is understood or refused, and never passed over. */
#pragma once

#include "formats/table/text_table.h"

/* Reads the lines above the first row. */
Status text_table_read_header(TextTable *text_table, int first_row);

/* Tables get joined. Whether a line among the rows is the header or the row of units again. */
bool text_table_repeats_header(const TextTable *text_table, int line);

/* Fails if a comment among the rows gives the columns other names or units. */
Status text_table_check_comment(const TextTable *text_table, int number);
