/* The reader of each format of bunch files, and what they share. Each finds the request's charge and mass in
 * `bunch`, and replaces them if the file has its own. */
#pragma once

#include "formats/bunch.h"
#include "formats/table/row.h"

Status openpmd_read_bunch(BunchFile *bunch, const char *path, const BunchRequest *request);

Status elegant_read_bunch(BunchFile *bunch, const char *bytes, size_t size, const BunchRequest *request);

typedef struct {
    char **line;
    int count;
} Lines;

/* These two leave `bunch->format` as it is if the text is not theirs. */
Status astra_read_bunch(BunchFile *bunch, const Lines *lines, const BunchRequest *request);
Status gpt_read_bunch(BunchFile *bunch, const Lines *lines);

/* The cells of a line, which is cut at blanks unless a spreadsheet has put another separator in their place.
 */
int bunch_line_split(Cell cells[MAX_CELLS], const char *line);

/* Whether a line has two numbers or more, and more numbers than words. */
bool bunch_line_is_data(const char *line);

/* Reads a line of exactly `count` numbers. `index` counts from 0. */
Status bunch_line_numbers(double *values, int count, const Lines *lines, int index);
