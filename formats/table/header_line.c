#include "formats/table/header_line.h"

#include "formats/table/column_names.h"
#include "formats/text/quantity.h"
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
} WordCounts;

static WordCounts count_words(const char *text)
{
    WordCounts counts = {0};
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
            counts.names++;
            counts.symbols += word.length <= 2 || has_unit;
        } else if (is_column_unit(alone) || is_mc(alone)) {
            counts.units++;
        } else if (*name && !is_no_unit(name) && !is_scale(name) && strcmp(name, "in") != 0 &&
                   strcmp(name, "/") != 0) {
            *(*column.unit ? &counts.names : &counts.others) += 1;
            counts.letters += !*column.unit && word.length <= 2 && isalpha((unsigned char)*name);
        }
    }
    return counts;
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
static bool has_row_of(const TextTable *text_table, int from, int cells)
{
    for (int n = from; n < text_table->line_count; n++)
        if (count_marks(text_table->lines[n], text_table->separator) + 1 >= cells &&
            !is_comment_line(text_table->lines[n]))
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
static bool ends_in_spare_names(const HeaderLine *line, int columns)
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
static bool divide(HeaderLine *line, const char *text, const TextTable *text_table, int number)
{
    bool sure = line->has_names || line->has_units;
    if (text_table->separator != ' ') {
        line->count = row_split(line->cell, text, text_table->separator);
        bool padded = sure && line->count < text_table->columns &&
                      count_marks(text, text_table->separator) + 1 >= text_table->columns &&
                      line->count > line->has_names;
        for (; padded && line->count < text_table->columns; line->count++)
            line->cell[line->count] = (Cell){"", 0};
        if (line->count == text_table->columns ||
            (line->count > text_table->columns && has_row_of(text_table, number + 1, line->count)))
            return true;
    }
    for (const char *separator = "\t;|,"; sure && *separator; separator++)
        if (strchr(text, *separator) && row_split(line->cell, text, *separator) == text_table->columns)
            return true;
    for (Grouping grouping = 0; grouping < (sure                           ? GROUPINGS
                                            : text_table->separator == ' ' ? WITH_UNITS
                                                                           : 0);
         grouping++)
        if (group_words(line->cell, text, grouping) == text_table->columns)
            return true;
    line->count = text_table->separator == ' ' || !strchr(text, text_table->separator)
                      ? group_words(line->cell, text, BY_WORD)
                      : row_split(line->cell, text, text_table->separator);
    return ends_in_spare_names(line, text_table->columns);
}

void line_examine(HeaderLine *line, const TextTable *text_table, int number)
{
    *line = (HeaderLine){.is_comment = is_comment_line(text_table->lines[number])};
    const char *text = past_label(text_table->lines[number], line->is_comment);
    if (!text)
        return;
    WordCounts counts = count_words(text);
    line->has_units = counts.units && !counts.names && !counts.others;
    line->has_names = (counts.names && counts.names >= 3 * counts.others) || counts.symbols >= 2 ||
                      (counts.letters >= 2 && counts.letters == counts.others);
    line->fits = divide(line, text, text_table, number);
    if (line->fits)
        line->count = text_table->columns;
    /* One word, like Density, is a title. */
    line->has_names &= line->fits || counts.names >= 2 || counts.symbols || counts.letters;
}

bool line_is_units(const TextTable *text_table, int number)
{
    HeaderLine line;
    line_examine(&line, text_table, number);
    return line.has_units;
}
