#include "formats/table/row.h"

#include "formats/text/decimal.h"
#include "libcore/base/memory.h"
#include "libcore/formula/notation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *cell_text(CellText text, Cell cell)
{
    snprintf(text, sizeof(CellText), "%.*s", cell.length, cell.start);
    return text;
}

bool starts_comment(const char *text)
{
    static const char *const errors[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                         "#NAME?", "#NUM!",   "#NULL!",  NULL};
    for (const char *const *error = errors; *text == '#' && *error; error++)
        if (strncmp(text, *error, strlen(*error)) == 0)
            return false;
    return *text == '#';
}

bool is_comment_line(const char *line)
{
    line += strspn(line, " \t\"");
    bool percent = *line == '%' && line[1] != ',' && line[1] != ';'; /* or else it is a unit */
    return starts_comment(line) || percent || *line == '!' || strncmp(line, "//", 2) == 0 ||
           strncmp(line, "```", 3) == 0;
}

static bool is_padding(char letter, char separator)
{
    return letter == ' ' || (letter == '\t' && separator != '\t');
}

static bool ends_cell(char letter, char separator)
{
    return !letter || letter == separator || (separator == ' ' && letter == '\t');
}

static Cell trimmed(const char *start, const char *end, char separator)
{
    while (start < end && is_padding(*start, separator))
        start++;
    while (end > start && is_padding(end[-1], separator))
        end--;
    return (Cell){start, (int)(end - start)};
}

/* The quote that closes the one at `start`, or NULL. A quote inside is doubled. */
static const char *closing_quote(const char *start)
{
    const char *quote = *start == '"' ? strchr(start + 1, '"') : NULL;
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return quote;
}

/* Returns where the cell's separator stands, or the end of the line. */
static const char *scan_cell(Cell *cell, const char *start, char separator)
{
    const char *quote = closing_quote(start), *end = quote ? quote : start;
    for (;; end++) {
        /* Between blanks, a unit in brackets stays with its name. */
        bool unit_follows = separator == ' ' && *end == ' ' && (end[1] == '[' || end[1] == '(');
        if (ends_cell(*end, separator) && !(unit_follows && !strchr("[(", *start)))
            break;
        if (starts_comment(end) && end > start && end[-1] == ' ')
            break;
    }
    *cell = trimmed(start, end, separator);
    if (quote == cell->start + cell->length - 1)
        *cell = trimmed(start + 1, quote, separator);
    return end;
}

int row_split(Cell cells[MAX_CELLS], const char *line, char separator)
{
    int count = 0;
    for (int n = 0; n < MAX_CELLS; n++) {
        while (is_padding(*line, separator))
            line++;
        if (!*line || starts_comment(line))
            return count;
        line = scan_cell(&cells[n], line, separator);
        count = cells[n].length ? n + 1 : count;
        line += *line && !starts_comment(line);
    }
    return MAX_CELLS;
}

/* 5x10^18 or 5×10¹⁸ */
static bool read_power_of_ten(double *value, const char *text)
{
    OWNED char *plain = NULL;
    Status status = notation_plain(&plain, text);
    Decimal number = decimal_scan(status.error ? "" : plain);
    bool whole = number.digit_count && !*number.end && strchr("+-.0123456789", *plain);
    if (whole)
        status = decimal_value(value, number, 0);
    whole &= !status.error;
    status_free(&status);
    return whole;
}

bool cell_number(double *value, Cell cell)
{
    char text[64], *end;
    if (cell.length <= 0 || cell.length >= (int)sizeof text || cell.start[cell.length - 1] == ',')
        return false;
    bool plain = true;
    for (int i = 0; i < cell.length; i++) {
        char letter = cell.start[i];
        plain &= letter != 'x' && letter != 'X' && letter != '^' && !(letter & 0x80);
        text[i] = (char)(letter == ',' ? '.' : letter == 'D' || letter == 'd' ? 'e' : letter);
    }
    text[cell.length] = '\0';
    if (!plain) /* strtod would read hexadecimals */
        return read_power_of_ten(value, text);
    *value = strtod(text, &end);
    return end > text && !*end;
}

bool cell_might_be_grouped(Cell cell, char mark)
{
    static const char digits[] = "0123456789";
    const char *first = cell.start + (*cell.start == '-' || *cell.start == '+');
    size_t whole = strspn(first, digits);
    return whole >= 1 && whole <= 3 && *first != '0' && first + whole + 4 == cell.start + cell.length &&
           first[whole] == mark && strspn(first + whole + 1, digits) >= 3;
}

int row_count_numbers(const Cell *cells, int count)
{
    int numbers = 0;
    for (int c = 0; c < count; c++)
        numbers += cell_number(&(double){0}, cells[c]);
    return numbers;
}

bool cell_grouped_number(double *value, Cell cell)
{
    static const char digits[] = "0123456789";
    CellText text, plain;
    const char *from = cell_text(text, cell);
    size_t sign = *from == '-' || *from == '+', lead = strspn(from + sign, digits);
    char mark = from[sign + lead], *to = mempcpy(plain, from, sign + lead);
    if (lead < 1 || lead > 3 || from[sign] == '0' || !mark || !strchr(",. '", mark))
        return false;
    for (from += sign + lead; *from == mark && strspn(from + 1, digits) == 3; from += 4)
        to = mempcpy(to, from + 1, 3);
    return *from != mark && (!*from || strchr(",.", *from)) &&
           cell_number(value, (Cell){plain, (int)(stpcpy(to, from) - plain)});
}
