#include "formats/sheet.h"

#include "formats/text.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static Status find_lines(Sheet *sheet)
{
    size_t count = 1;
    for (const char *c = sheet->text; *c; c++)
        count += *c == '\n';
    TRY(ALLOCATE(sheet->lines, count));
    for (char *rest = sheet->text; rest;)
        sheet->lines[sheet->line_count++] = strsep(&rest, "\n");
    return ALLOCATE(sheet->row, count);
}

/* The cells of a line that looks like data, or 0. */
static int data_width(const char *line, char separator)
{
    Cell cells[MAX_CELLS];
    int count = cells_split(cells, line, separator), numbers = 0, words = 0;
    for (int c = 0; c < count; c++)
        *(cell_number(&(double){0}, cells[c]) ? &numbers : &words) += cells[c].length > 0;
    if (separator == ',' && strpbrk(line, ";|") && words) /* those commas are decimal marks */
        return 0;
    return numbers >= 2 && numbers >= words ? count : 0;
}

/* The separator that gives most rows of one width. The comma comes last, because it may be a decimal mark. */
static void find_layout(Sheet *sheet)
{
    enum { SAMPLE = 1000 };
    int most = 0;
    for (const char *separator = "\t;| ,"; *separator; separator++) {
        int rows[MAX_CELLS + 1] = {0};
        for (int n = 0; n < sheet->line_count && n - rows[0] < SAMPLE; n++)
            rows[data_width(sheet->lines[n], *separator)]++;
        for (int width = MAX_CELLS; width >= 2; width--)
            if (rows[width] > most) {
                most = rows[width];
                sheet->separator = *separator;
                sheet->columns = width;
            }
    }
}

static bool is_comment(const char *line)
{
    return starts_comment(line + strspn(line, " \t\"")) || strncmp(line, "```", 3) == 0;
}

static int split_line(Cell cells[MAX_CELLS], const Sheet *sheet, int line)
{
    return is_comment(sheet->lines[line]) ? 0 : cells_split(cells, sheet->lines[line], sheet->separator);
}

/* Cuts "[unit]" or "(unit)" off the end of a cell. */
static Cell cut_unit(Cell *cell)
{
    const char *last = cell->start + cell->length - 1;
    const char *open = cell->length && (*last == ']' || *last == ')')
                           ? memchr(cell->start, *last == ']' ? '[' : '(', (size_t)cell->length)
                           : NULL;
    if (!open)
        return (Cell){"", 0};
    for (cell->length = (int)(open - cell->start); cell->length && cell->start[cell->length - 1] == ' ';)
        cell->length--;
    return (Cell){open + 1, (int)(last - open) - 1};
}

static int count_numbers(const Cell *cells, int count)
{
    int numbers = 0;
    for (int c = 0; c < count; c++)
        numbers += cell_number(&(double){0}, cells[c]);
    return numbers;
}

static bool has_heading_above(const Sheet *sheet, int line)
{
    for (int n = 0; n < line; n++) {
        Cell cells[MAX_CELLS];
        if (split_line(cells, sheet, n) == sheet->columns && !count_numbers(cells, sheet->columns))
            return true;
    }
    return false;
}

static bool is_common_unit(Cell cell)
{
    static const char *const units[] = {"-",  "a.u.", "m",   "cm",  "mm",   "um",   "µm",    "nm",
                                        "s",  "ps",   "fs",  "m-3", "m^-3", "cm-3", "cm^-3", "J",
                                        "eV", "keV",  "MeV", "V/m", "T",    NULL};
    char text[8];
    return snprintf(text, sizeof text, "%.*s", cell.length, cell.start) < (int)sizeof text &&
           name_index(text, units) >= 0;
}

/* Takes what a line above the data has to give: names with or without units, or only units. */
static Status read_heading(Sheet *sheet, int line, const Cell *cells, bool *named)
{
    bool only_units = false;
    for (int c = 0; c < sheet->columns; c++)
        only_units |= is_common_unit(cells[c]) && has_heading_above(sheet, line);
    for (int c = 0; c < sheet->columns; c++) {
        Cell name = cells[c], unit = cut_unit(&name);
        if (only_units && !unit.length)
            unit = name.length == 1 && *name.start == '-' ? unit : name;
        if (name.length && !only_units) {
            TRY(text_print(&sheet->name[c], "%.*s", name.length, name.start));
            *named = true;
        }
        if (unit.length)
            TRY(text_print(&sheet->unit[c], "%.*s", unit.length, unit.start));
    }
    return STATUS_OK;
}

/* The heading is the nearest line above the data that is as wide. NumPy and gnuplot put it in a comment. */
static Status find_heading(int *heading, Sheet *sheet, int first_row)
{
    for (int c = 0; c < sheet->columns; c++) {
        TRY(text_print(&sheet->name[c], "%d", c + 1));
        TRY(text_print(&sheet->unit[c], "%s", ""));
    }
    bool named = false;
    for (int in_comment = 0; in_comment <= 1; in_comment++)
        for (int n = first_row - 1; n >= 0 && !named; n--) {
            const char *line = sheet->lines[n];
            Cell cells[MAX_CELLS];
            if (is_comment(line) != in_comment)
                continue;
            line += in_comment ? strspn(line, " \t#") : 0;
            if (cells_split(cells, line, sheet->separator) >= sheet->columns)
                TRY(read_heading(sheet, n, cells, &named));
            *heading = named ? n : -1;
        }
    return STATUS_OK;
}

/* Our own tables give each unit as "# name: unit". */
static Status read_unit_comments(Sheet *sheet, int first_row)
{
    for (int n = 0; n < first_row; n++) {
        const char *name = sheet->lines[n] + strspn(sheet->lines[n], " \t\"#"), *colon = strchr(name, ':');
        for (int c = 0; is_comment(sheet->lines[n]) && colon && c < sheet->columns; c++) {
            const char *unit = colon + 1 + strspn(colon + 1, " \t");
            size_t length = strlen(sheet->name[c]);
            if (name + length == colon && strncasecmp(name, sheet->name[c], length) == 0)
                TRY(text_print(&sheet->unit[c], "%.*s", (int)strcspn(unit, " \t\",;|"), unit));
        }
    }
    return STATUS_OK;
}

/* The data start where the numbers do, even if the first rows have gaps or faults. */
static int find_first_row(const Sheet *sheet)
{
    int first = 0;
    while (data_width(sheet->lines[first], sheet->separator) != sheet->columns)
        first++;
    for (int n = first - 1; n >= 0; n--) {
        Cell cells[MAX_CELLS];
        int count = split_line(cells, sheet, n);
        bool faulty = count == sheet->columns && count_numbers(cells, count) && !is_common_unit(cells[0]) &&
                      has_heading_above(sheet, n);
        if (count && !count_numbers(cells, 1) && !faulty)
            break;
        first = count ? n : first;
    }
    return first;
}

Status sheet_read(Sheet *sheet, FILE *file)
{
    *sheet = (Sheet){0};
    TRY(text_read(&sheet->text, file));
    TRY(find_lines(sheet));
    find_layout(sheet);
    REQUIRE(sheet->columns,
            "this is neither a state nor a table: no row has two numbers; is a column empty, or text?");
    REQUIRE(sheet->columns < MAX_CELLS, "a table must have fewer than %d columns", MAX_CELLS);
    int first = find_first_row(sheet), heading = -1;
    TRY(find_heading(&heading, sheet, first));
    TRY(read_unit_comments(sheet, first));
    for (int n = first; n < sheet->line_count; n++) {
        Cell cells[MAX_CELLS];
        int count = split_line(cells, sheet, n);
        /* Between blanks, a missing cell would move the others along. */
        REQUIRE(count <= sheet->columns && (count == sheet->columns || !count || sheet->separator != ' '),
                "line %d has %d cells, and the other rows have %d", n + 1, count, sheet->columns);
        bool repeats_heading = heading >= 0 && strcmp(sheet->lines[n], sheet->lines[heading]) == 0;
        if (count && !repeats_heading)
            sheet->row[sheet->rows++] = n;
    }
    return STATUS_OK;
}

Status sheet_load(Sheet *sheet, const char *path)
{
    FILE *file = fopen(path, "rb");
    REQUIRE(file, "cannot open it: %s", strerror(errno));
    Status status = sheet_read(sheet, file);
    fclose(file);
    return status;
}

void sheet_free(Sheet *sheet)
{
    for (int c = 0; c < MAX_CELLS; c++) {
        free(sheet->name[c]);
        free(sheet->unit[c]);
    }
    free(sheet->text);
    free(sheet->lines);
    free(sheet->row);
}

int sheet_column(const Sheet *sheet, const char *name)
{
    int column = name_index(name, (const char *const *)sheet->name);
    for (int c = 0; column < 0 && c < sheet->columns; c++)
        if (strcasecmp(name, sheet->name[c]) == 0)
            column = c;
    return column;
}

Status sheet_find(int *column, const Sheet *sheet, const char *name)
{
    *column = sheet_column(sheet, name);
    return *column >= 0 ? STATUS_OK : name_find(column, "column", name, (const char *const *)sheet->name);
}

/* Whether some number in the table can only have `mark` as its decimal mark. */
static bool marks_decimals(const Sheet *sheet, char mark)
{
    for (int r = 0; r < sheet->rows; r++) {
        Cell cells[MAX_CELLS];
        for (int c = split_line(cells, sheet, sheet->row[r]) - 1; c >= 0; c--)
            if (memchr(cells[c].start, mark, (size_t)cells[c].length) &&
                !cell_might_be_grouped(cells[c], mark) && cell_number(&(double){0}, cells[c]))
                return true;
    }
    return false;
}

Status sheet_values(double **values, const Sheet *sheet, int column)
{
    TRY(ALLOCATE(*values, sheet->rows));
    bool commas = marks_decimals(sheet, ','), points = marks_decimals(sheet, '.');
    for (int r = 0; r < sheet->rows; r++) {
        Cell cells[MAX_CELLS];
        int line = sheet->row[r];
        (*values)[r] = NAN;
        if (split_line(cells, sheet, line) <= column || !cells[column].length)
            continue;
        Cell cell = cells[column];
        REQUIRE(cell_number(&(*values)[r], cell), "line %d: '%.*s' in the column %s is not a number",
                line + 1, cell.length, cell.start, sheet->name[column]);
        bool doubtful = (cell_might_be_grouped(cell, ',') && (points || !commas)) ||
                        (cell_might_be_grouped(cell, '.') && commas);
        REQUIRE(!doubtful,
                "line %d: the mark in '%.*s' may be for decimals or for thousands; save the table with "
                "decimal points and no marks for thousands",
                line + 1, cell.length, cell.start);
    }
    return STATUS_OK;
}
