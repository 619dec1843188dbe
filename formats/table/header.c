#include "formats/table/header.h"

#include "formats/table/column_names.h"
#include "formats/table/header_line.h"
#include "formats/text/quantity.h"
#include "libcore/base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Above this many lines of remarks, only "# name: unit" is looked for. */
enum { MAX_PREAMBLE = 1000 };

static bool cell_equals(Cell cell, const char *text)
{
    return (int)strlen(text) == cell.length && strncmp(text, cell.start, (size_t)cell.length) == 0;
}

/* What is in the brackets of "[mm]", or else the whole cell. */
static Cell unbracketed(Cell cell)
{
    Cell rest = cell, inside = cell_cut_unit(&rest);
    return rest.length ? cell : inside;
}

static Status set_text(char **text, Cell cell)
{
    return cell.length ? text_print(text, "%.*s", cell.length, cell.start) : STATUS_OK;
}

/* The characters of a line before `end`, as an editor counts them. */
static int indent(const char *line, const char *end)
{
    int count = 0;
    for (; line < end; line++)
        count += (*line & 0xc0) != 0x80;
    return count;
}

/* R leaves out the name of the column that labels the rows, and so does a table that pandas prints. The first
 * quotes the labels, and the second ends its header where the rows end. */
static bool lacks_index_name(const HeaderLine *line, const TextTable *text_table, int number, int first_row)
{
    const char *header = text_table->lines[number], *row = text_table->lines[first_row];
    return line->count == text_table->columns - 1 && !line->is_comment && number == first_row - 1 &&
           ((*header == '"' && *row == '"' && row[strspn(row + 1, "0123456789") + 1] == '"' &&
             strchr(row + 1, '"') == strrchr(row, '"')) ||
            (text_table->separator == ' ' && *header == ' ' && *row != ' ' &&
             indent(header, strchr(header, '\0')) == indent(row, strchr(row, '\0'))));
}

static void examine(HeaderLine *line, const TextTable *text_table, int number, int first_row)
{
    line_examine(line, text_table, number);
    if (line->fits || !lacks_index_name(line, text_table, number, first_row))
        return;
    memmove(line->cell + 1, line->cell, (size_t)line->count++ * sizeof(Cell));
    line->cell[0] = (Cell){"", 0};
    line->fits = true;
}

/* Whether a line that fits may be units of which some are unknown, as in "mm,counts". */
static bool has_some_units(const HeaderLine *line)
{
    int units = 0;
    for (int c = 0; c < line->count; c++) {
        Cell name = line->cell[c], unit = cell_cut_unit(&name);
        CellText text;
        bool known =
            column_name_read(cell_text(text, name)).meaning != MEANS_UNKNOWN && !is_column_unit(text);
        if (known || (name.length && unit.length))
            return false;
        units += unit.length || is_column_unit(text);
    }
    return units > 0;
}

/* The header is the nearest line that fits. A comment counts if it has known names and that line has none, or
 * if there is no such line. */
static void find_header(TextTable *text_table, int first_row)
{
    int plain = -1, named_comment = -1, comment = -1, units = -1;
    bool named = false;
    for (int n = first_row - 1; n >= 0 && n >= first_row - MAX_PREAMBLE; n--) {
        HeaderLine line;
        examine(&line, text_table, n, first_row);
        if (!line.fits)
            continue;
        if (units < 0 && !named && n > 0 && n == plain - 1 &&
            line.has_units) { /* Origin writes comments under the units */
            line_examine(&line, text_table, n - 1);
            units = line.fits && line.has_names ? n : -1;
            plain = units >= 0 ? -1 : plain;
        } else if (units < 0 && plain < 0 &&
                   (line.has_units || (!line.is_comment && has_some_units(&line)))) {
            units = n;
        } else if (!line.is_comment && plain < 0) {
            plain = n;
            named = line.has_names;
        } else if (line.is_comment) {
            named_comment = named_comment < 0 && line.has_names ? n : named_comment;
            comment = comment < 0 ? n : comment;
        }
    }
    text_table->header_line = named                ? plain
                              : named_comment >= 0 ? named_comment
                              : plain >= 0         ? plain
                                                   : comment;
    text_table->units_line = units;
    if (text_table->header_line >= 0 || units < 0)
        return;
    /* Alone, "s,T" are names, and "mm,cm^-3" are units. */
    HeaderLine line;
    line_examine(&line, text_table, units);
    for (int c = 0; c < line.count; c++) {
        Cell name = line.cell[c];
        bool bracketed = cell_cut_unit(&name).length && !name.length;
        if (bracketed || (line.has_units && name.length > 1))
            return;
    }
    text_table->header_line = units;
    text_table->units_line = -1;
}

static Status read_names(TextTable *text_table, int first_row)
{
    HeaderLine line;
    examine(&line, text_table, text_table->header_line, first_row);
    for (int c = 0; c < text_table->columns; c++) {
        Cell name = line.cell[c], unit = cell_cut_unit(&name);
        TRY(set_text(&text_table->name[c], name));
        TRY(set_text(&text_table->unit[c], unit));
    }
    Cell labels[MAX_CELLS];
    row_split(labels, text_table->lines[first_row], text_table->separator);
    text_table->has_index =
        !line.cell[0].length && text_table->columns > 1 &&
        ((int)strspn(labels[0].start, "0123456789") >= labels[0].length || !row_count_numbers(labels, 1));
    return STATUS_OK;
}

static Status set_unit(TextTable *text_table, int column, Cell cell, int number)
{
    Cell unit = unbracketed(cell);
    if (!unit.length || cell_equals(unit, "-"))
        return STATUS_OK;
    const char *known = text_table->unit[column];
    REQUIRE(!*known || cell_equals(unit, known),
            "line %d gives the column %s the unit '%.*s', and the header '%s'; keep one", number + 1,
            text_table->name[column], unit.length, unit.start, known);
    return set_text(&text_table->unit[column], unit);
}

/* Under names between blanks, a row of units may have gaps. They must then be lengths, one for each position,
 * or else each must stand clearly under one name. */
static bool place_units(int column[MAX_CELLS], const HeaderLine *units, const TextTable *text_table,
                        int number)
{
    HeaderLine names;
    line_examine(&names, text_table, text_table->header_line);
    int positions = 0, lengths = 0, aligned = 0;
    for (int c = 0; c < text_table->columns; c++) {
        Meaning meaning = column_name_read(text_table->name[c]).meaning;
        if (meaning <= MEANS_Z || meaning == MEANS_R || meaning == MEANS_POSITION)
            column[positions++] = c;
    }
    for (int u = 0; u < units->count; u++) {
        CellText text;
        lengths += is_unit_for(cell_text(text, unbracketed(units->cell[u])), DISTANCE);
    }
    if (lengths == units->count && lengths == positions)
        return true;
    const char *upper = text_table->lines[text_table->header_line], *lower = text_table->lines[number];
    for (int u = 0; names.fits && u < units->count; u++) {
        Cell unit = units->cell[u];
        int from = indent(lower, unit.start), to = indent(lower, unit.start + unit.length), touched = 0;
        for (int c = 0; c < text_table->columns; c++) {
            Cell name = names.cell[c];
            if (name.length && indent(upper, name.start) <= to &&
                indent(upper, name.start + name.length) >= from) {
                column[u] = c;
                touched++;
            }
        }
        aligned += touched == 1 && (u == 0 || column[u] > column[u - 1]);
    }
    return aligned == units->count;
}

static Status read_units(TextTable *text_table, int number)
{
    HeaderLine line;
    line_examine(&line, text_table, number);
    int column[MAX_CELLS];
    for (int c = 0; c < line.count; c++)
        column[c] = c;
    bool in_order = line.fits || (text_table->separator != ' ' &&
                                  strchr(text_table->lines[number], text_table->separator));
    REQUIRE(
        line.count <= text_table->columns &&
            (in_order || (text_table->header_line >= 0 && place_units(column, &line, text_table, number))),
        "line %d has %d unit(s) for %d columns; write - for a column that has none", number + 1, line.count,
        text_table->columns);
    for (int c = 0; c < line.count; c++)
        TRY(set_unit(text_table, column[c], line.cell[c], number));
    text_table->units_line = number;
    return STATUS_OK;
}

/* Right above the data, a line with one word in each cell that nearly fits is no title. */
static bool nearly_fits(const HeaderLine *line, const TextTable *text_table, const char *text)
{
    if (text_table->separator == ' ' || !strchr(text, text_table->separator))
        return false;
    for (int c = 0; c < line->count; c++)
        if (memchr(line->cell[c].start, ' ', (size_t)line->cell[c].length))
            return false;
    return !line->is_comment && line->count >= 2 && abs(line->count - text_table->columns) <= 2 &&
           !row_count_numbers(line->cell, line->count);
}

/* What does not fit must be a title or a remark. */
static Status read_misfits(TextTable *text_table, int first_row)
{
    HeaderLine header = {0};
    if (text_table->header_line >= 0)
        examine(&header, text_table, text_table->header_line, first_row);
    for (int n = first_row - 1; n >= 0 && n >= first_row - MAX_PREAMBLE; n--) {
        HeaderLine line;
        examine(&line, text_table, n, first_row);
        bool below_header = n > text_table->header_line;
        if (n == text_table->header_line || n == text_table->units_line)
            continue;
        CellText text;
        bool is_remark = line.is_comment && line.count == 1 &&
                         !is_unit_for(cell_text(text, unbracketed(line.cell[0])), DISTANCE);
        if (line.has_units && !is_remark && (below_header || line.fits))
            TRY(read_units(text_table, n));
        bool is_header =
            line.has_names || (n == first_row - 1 && nearly_fits(&line, text_table, text_table->lines[n]));
        REQUIRE(line.fits || line.has_units || !is_header ||
                    (header.has_names && (line.is_comment || !below_header)),
                "line %d looks like a header, but has %d name(s) for %d columns; give each column one name%s",
                n + 1, line.count, text_table->columns,
                text_table->separator == ',' && line.count < text_table->columns
                    ? ", and write decimals with a point"
                    : "");
    }
    return STATUS_OK;
}

/* Our own tables give each unit as "# name: unit". Returns the column, or -1. */
static int read_unit_comment(Cell *unit, const TextTable *text_table, int line)
{
    const char *name = text_table->lines[line] + strspn(text_table->lines[line], " \t\"#%!"),
               *colon = strchr(name, ':');
    if (!colon || !is_comment_line(text_table->lines[line]))
        return -1;
    const char *start = colon + 1 + strspn(colon + 1, " \t");
    CellText whole;
    *unit = (Cell){start, (int)strcspn(start, "\t\",;|")};
    if (!is_column_unit(cell_text(whole, *unit))) /* a remark may follow it */
        unit->length = (int)strcspn(start, " \t\",;|");
    int column = -1;
    for (int c = 0; c < text_table->columns; c++) {
        size_t length = strlen(text_table->name[c]);
        if (name + length == colon &&
            (column < 0 ? strncasecmp : strncmp)(name, text_table->name[c], length) == 0)
            column = c;
    }
    return column;
}

Status text_table_read_header(TextTable *text_table, int first_row)
{
    for (int c = 0; c < text_table->columns; c++) {
        TRY(text_print(&text_table->name[c], "%d", c + 1));
        TRY(text_print(&text_table->unit[c], "%s", ""));
    }
    find_header(text_table, first_row);
    if (text_table->header_line >= 0)
        TRY(read_names(text_table, first_row));
    if (text_table->units_line >= 0)
        TRY(read_units(text_table, text_table->units_line));
    TRY(read_misfits(text_table, first_row));
    for (int n = 0; n < first_row; n++) {
        Cell unit;
        int column = read_unit_comment(&unit, text_table, n);
        if (column >= 0 && !*text_table->unit[column])
            TRY(set_text(&text_table->unit[column], unit));
    }
    return STATUS_OK;
}

bool text_table_repeats_header(const TextTable *text_table, int line)
{
    const char *text = text_table->lines[line];
    return (text_table->header_line >= 0 && strcmp(text, text_table->lines[text_table->header_line]) == 0) ||
           (text_table->units_line >= 0 && strcmp(text, text_table->lines[text_table->units_line]) == 0);
}

Status text_table_check_comment(const TextTable *text_table, int number)
{
    Cell unit;
    int column = read_unit_comment(&unit, text_table, number);
    if (column >= 0) {
        CellText text;
        REQUIRE(cell_equals(unit, text_table->unit[column]) || !is_column_unit(cell_text(text, unit)),
                "line %d changes the unit of the column %s; join only tables with the same header",
                number + 1, text_table->name[column]);
    }
    HeaderLine line;
    line_examine(&line, text_table, number);
    for (int c = 0; text_table->header_line >= 0 && line.fits && line.has_names && c < line.count; c++) {
        Cell name = line.cell[c];
        unit = cell_cut_unit(&name);
        REQUIRE((!name.length || cell_equals(name, text_table->name[c])) &&
                    (!unit.length || cell_equals(unit, text_table->unit[c])),
                "line %d gives the columns other names or units; join only tables with the same header",
                number + 1);
    }
    return STATUS_OK;
}
