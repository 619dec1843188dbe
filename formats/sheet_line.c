#include "formats/sheet_line.h"

#include "formats/quantity.h"
#include "formats/sheet_names.h"
#include "libcore/base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

Cell cell_cut_unit(Cell *cell)
{
    Cell unit = {"", 0};
    while (cell->length && strchr("])", cell->start[cell->length - 1])) {
        int open = cell->length - 1;
        for (int depth = 1; depth && --open >= 0;)
            depth += !!strchr("])", cell->start[open]) - !!strchr("[(", cell->start[open]);
        if (open < 0)
            break;
        Cell inside = {cell->start + open + 1, cell->length - open - 2};
        bool is_argument = (int)strspn(inside.start, "xyzr, ") >= inside.length;
        if (unit.length && !is_argument)
            break;
        unit = is_argument ? unit : inside;
        for (cell->length = open; cell->length && strchr(" \t", cell->start[cell->length - 1]);)
            cell->length--;
    }
    return unit;
}

bool is_column_unit(const char *text)
{
    size_t digits = strspn(text, "0123456789.");
    bool is_amount = digits && !(*text == '1' && text[digits] && strchr("eE^/*\xc2\xe2", text[digits]));
    return !is_amount && is_unit(text);
}

/* The ways in which words between blanks form cells, in the order in which they are tried. */
typedef enum { BY_WORD, BY_WIDE_GAP, WITH_UNITS, BY_BRACKET, GROUPINGS } Grouping;

/* A word ends at a mark, but not within quotes or brackets. */
static Cell next_word(const char *text, const char *marks)
{
    const char *start = text + strspn(text, marks), *end = start;
    bool quoted = false;
    for (int depth = 0; *end && (depth > 0 || quoted || !strchr(marks, *end)); end++) {
        depth += !!strchr("[(", *end) - !!strchr("])", *end);
        quoted ^= *end == '"';
    }
    return (Cell){start, starts_comment(start) ? 0 : (int)(end - start)};
}

static bool continues(Cell cell, Cell last_word, Cell word, Grouping grouping)
{
    CellText last, text;
    const char *gap = cell.start + cell.length;
    if (grouping == BY_WIDE_GAP)
        return word.start == gap + 1 && *gap == ' ';
    if (grouping == BY_BRACKET)
        return !strchr("])", gap[-1]);
    if (strchr("[(", *word.start))
        return !strchr("[(", *cell.start);
    if (is_scale(cell_text(last, last_word)))
        return is_column_unit(cell_text(text, word));
    cell_text(text, word);
    return grouping == WITH_UNITS && (gap[-1] == '/' || *text == '/' || strcmp(last, "in") == 0 ||
                                      strcmp(text, "in") == 0 || is_scale(text) || is_column_unit(text));
}

static int group_words(Cell cells[MAX_CELLS], const char *text, Grouping grouping)
{
    int count = 0;
    Cell last = {text, 0};
    for (Cell word; count < MAX_CELLS && (word = next_word(last.start + last.length, " \t")).length;
         last = word)
        if (count && continues(cells[count - 1], last, word, grouping))
            cells[count - 1].length = (int)(word.start + word.length - cells[count - 1].start);
        else
            cells[count++] = word;
    for (Cell *cell = cells; cell < cells + count; cell++)
        if (cell->length >= 2 && *cell->start == '"' && cell->start[cell->length - 1] == '"')
            *cell = (Cell){cell->start + 1, cell->length - 2};
    return count;
}

typedef struct {
    int names;         /* known ones, or any with a unit */
    int symbols;       /* those that are short or have a unit */
    int units, others; /* fillers such as 1, - and "in" are neither */
    int letters;       /* the others that may be symbols too, like a and b2 */
} Census;

static Census count_words(const char *text)
{
    Census census = {0};
    int words = 0;
    for (Cell word; words++ < 2 * MAX_CELLS && (word = next_word(text, " \t,;|")).length;) {
        text = word.start + word.length;
        Cell next = next_word(text, " \t,;|");
        if (next.length && next.start == text + strspn(text, " ") && strchr("[(", *next.start) &&
            !strchr("[(", *word.start))
            word.length = (int)(next.start + next.length - word.start);
        text = word.start + word.length;
        if (word.length >= 2 && *word.start == '"')
            word = (Cell){word.start + 1, word.length - 2};
        CellText name, unit;
        cell_text(unit, cell_cut_unit(&word));
        cell_text(name, word);
        ColumnName column = column_name_read(name);
        const char *alone = *name ? name : unit;
        bool has_unit = *name && is_column_unit(unit) && !is_scale(name);
        if (has_unit || (column.meaning != MEANS_UNKNOWN && !is_column_unit(name))) {
            census.names++;
            census.symbols += word.length <= 2 || has_unit;
        } else if (is_column_unit(alone) || is_mc(alone)) {
            census.units++;
        } else if (*name && !is_no_unit(name) && !is_scale(name) && strcmp(name, "in") != 0 &&
                   strcmp(name, "/") != 0) {
            *(*column.unit ? &census.names : &census.others) += 1;
            census.letters += !*column.unit && word.length <= 2 && isalpha((unsigned char)*name);
        }
    }
    return census;
}

/* Returns NULL for a line that sets a value, or that has neither letters nor digits. */
static const char *past_label(const char *text, bool is_comment)
{
    static const char *const labels[] = {"columns", "fields", "variables", "header", "units", "unit"};
    if (is_comment)
        text += strspn(text, *text == '"' ? " \t\"#%!/" : " \t#%!/");
    for (int n = 0; n < LENGTH(labels); n++) {
        size_t length = strlen(labels[n]);
        if (strncasecmp(text, labels[n], length) != 0)
            continue;
        const char *mark = text + length + strspn(text + length, " ");
        if (*mark == ':' || *mark == '=')
            return mark + 1 + strspn(mark + 1, " ");
    }
    bool sets_value =
        is_comment && (strchr(text, '=') || (strchr(text, ':') && strchr(text, ':') == strrchr(text, ':')));
    return sets_value || !text[strspn(text, " \t,;|-=_+:`\"")] ? NULL : text;
}

static int count_marks(const char *text, char separator)
{
    int count = 0;
    for (bool quoted = false; *text; text++) {
        quoted ^= *text == '"';
        count += *text == separator && !quoted;
    }
    return count;
}

/* Whether some row has as many cells as this, if the empty ones at its end are counted. */
static bool has_row_of(const Sheet *sheet, int from, int cells)
{
    for (int n = from; n < sheet->line_count; n++)
        if (count_marks(sheet->lines[n], sheet->separator) + 1 >= cells && !is_comment_line(sheet->lines[n]))
            return true;
    return false;
}

static Meaning meaning_of(Cell cell)
{
    CellText name;
    cell_cut_unit(&cell);
    return column_name_read(cell_text(name, cell)).meaning;
}

/* Whether a line has known names for all columns, and beyond them only such as "comment", for empty ones. */
static bool ends_in_spare_names(const SheetLine *line, int columns)
{
    for (int c = 0; c < line->count; c++) {
        CellText text;
        Meaning meaning = meaning_of(line->cell[c]);
        if (c < columns ? meaning == MEANS_UNKNOWN
                        : meaning != MEANS_UNKNOWN || is_column_unit(cell_text(text, line->cell[c])))
            return false;
    }
    return line->count > columns && !line->is_comment;
}

/* numpy.savetxt writes any header over any separator, so a line that is sure to be one may have another. */
static bool divide(SheetLine *line, const char *text, const Sheet *sheet, int number)
{
    bool sure = line->has_names || line->has_units;
    if (sheet->separator != ' ') {
        line->count = cells_split(line->cell, text, sheet->separator);
        bool padded = sure && line->count < sheet->columns &&
                      count_marks(text, sheet->separator) + 1 >= sheet->columns &&
                      line->count > line->has_names;
        for (; padded && line->count < sheet->columns; line->count++)
            line->cell[line->count] = (Cell){"", 0};
        if (line->count == sheet->columns ||
            (line->count > sheet->columns && has_row_of(sheet, number + 1, line->count)))
            return true;
    }
    for (const char *separator = "\t;|,"; sure && *separator; separator++)
        if (strchr(text, *separator) && cells_split(line->cell, text, *separator) == sheet->columns)
            return true;
    for (Grouping grouping = 0; grouping < (sure                      ? GROUPINGS
                                            : sheet->separator == ' ' ? WITH_UNITS
                                                                      : 0);
         grouping++)
        if (group_words(line->cell, text, grouping) == sheet->columns)
            return true;
    line->count = sheet->separator == ' ' || !strchr(text, sheet->separator)
                      ? group_words(line->cell, text, BY_WORD)
                      : cells_split(line->cell, text, sheet->separator);
    return ends_in_spare_names(line, sheet->columns);
}

void line_examine(SheetLine *line, const Sheet *sheet, int number)
{
    *line = (SheetLine){.is_comment = is_comment_line(sheet->lines[number])};
    const char *text = past_label(sheet->lines[number], line->is_comment);
    if (!text)
        return;
    Census census = count_words(text);
    line->has_units = census.units && !census.names && !census.others;
    line->has_names = (census.names && census.names >= 3 * census.others) || census.symbols >= 2 ||
                      (census.letters >= 2 && census.letters == census.others);
    line->fits = divide(line, text, sheet, number);
    if (line->fits)
        line->count = sheet->columns;
    /* One word, like Density, is a title. */
    line->has_names &= line->fits || census.names >= 2 || census.symbols || census.letters;
}

bool line_is_units(const Sheet *sheet, int number)
{
    SheetLine line;
    line_examine(&line, sheet, number);
    return line.has_units;
}
