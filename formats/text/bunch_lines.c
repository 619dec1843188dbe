/* The lines of the text that ASTRA and GPT write. */
#include "formats/bunch_readers.h"

#include <string.h>

int bunch_line_split(Cell cells[MAX_CELLS], const char *line)
{
    const char *mark = strpbrk(line, ";|");
    if (mark && !memchr(line, '#', (size_t)(mark - line)))
        return row_split(cells, line, *mark);
    int count = row_split(cells, line, ' ');
    /* Between blanks, a comma inside a number is its decimal mark. */
    bool commas = count > 0 && memchr(line, ',', strcspn(line, "#")) &&
                  (count == 1 || !cell_number(&(double){0}, cells[0]));
    return commas ? row_split(cells, line, ',') : count;
}

static bool is_mostly(int numbers, int count)
{
    return numbers >= 2 && 2 * numbers > count;
}

bool bunch_line_is_data(const char *line)
{
    Cell cells[MAX_CELLS];
    int count = bunch_line_split(cells, line), numbers = 0;
    for (int c = 0; c < count && !is_mostly(numbers, count); c++)
        numbers += cell_number(&(double){0}, cells[c]);
    return is_mostly(numbers, count);
}

Status bunch_line_numbers(double *values, int count, const Lines *lines, int index)
{
    Cell cells[MAX_CELLS];
    int found = bunch_line_split(cells, lines->line[index]);
    REQUIRE(found == count, "line %d has %d values, and should have %d", index + 1, found, count);
    for (int c = 0; c < count; c++)
        REQUIRE(cell_number(&values[c], cells[c]), "line %d: '%.*s' is not a number", index + 1,
                cells[c].length, cells[c].start);
    return STATUS_OK;
}
