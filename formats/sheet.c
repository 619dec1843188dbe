#include "formats/sheet.h"

#include "formats/sheet_header.h"
#include "formats/sheet_line.h"
#include "formats/text.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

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

/* A blank within a number might as well separate two, unless the table has a separator that is never in
 * doubt. */
static bool looks_numeric(Cell cell, char separator)
{
    return cell_number(&(double){0}, cell) ||
           ((strchr(";|", separator) || !memchr(cell.start, ' ', (size_t)cell.length)) &&
            cell_grouped_number(&(double){0}, cell));
}

/* The cells of a line that looks like data, or 0. */
static int data_width(const char *line, char separator)
{
    Cell cells[MAX_CELLS];
    int count = is_comment_line(line) ? 0 : cells_split(cells, line, separator), numbers = 0, words = 0;
    for (int c = 0; c < count; c++)
        *(looks_numeric(cells[c], separator) ? &numbers : &words) += cells[c].length > 0;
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

static bool is_lone_number(const char *line)
{
    Cell cells[MAX_CELLS];
    return cells_split(cells, line, '\t') == 1 && cells_count_numbers(cells, 1);
}

static bool is_full_row(const Sheet *sheet, int line)
{
    const char *text = sheet->lines[line];
    return sheet->columns == 1
               ? is_lone_number(text)
               : data_width(text, sheet->separator) == sheet->columns && !line_is_units(sheet, line);
}

static int split_line(Cell cells[MAX_CELLS], const Sheet *sheet, int line)
{
    return is_comment_line(sheet->lines[line]) ? 0 : cells_split(cells, sheet->lines[line], sheet->separator);
}

static bool has_names_above(const Sheet *sheet, int line)
{
    for (int n = 0; n < line; n++) {
        Cell cells[MAX_CELLS];
        if (split_line(cells, sheet, n) == sheet->columns && !cells_count_numbers(cells, sheet->columns))
            return true;
    }
    return false;
}

/* The data start where the numbers do, even if the first rows have gaps or faults. */
static Status find_first_row(int *first, const Sheet *sheet)
{
    *first = 0;
    while (*first < sheet->line_count && !is_full_row(sheet, *first))
        ++*first;
    REQUIRE(*first < sheet->line_count,
            "this is neither a state nor a table: it has no row of numbers; is a column empty, or text?");
    for (int n = *first - 1; n >= 0; n--) {
        Cell cells[MAX_CELLS];
        int count = split_line(cells, sheet, n);
        bool faulty =
            count == sheet->columns && cells_count_numbers(cells, count) && has_names_above(sheet, n);
        if (count && ((!cells_count_numbers(cells, 1) && !faulty) || line_is_units(sheet, n)))
            break;
        *first = count ? n : *first;
    }
    return STATUS_OK;
}

/* pandas calls columns without a name 0, 1, 2 and so on. Such a line could be data, but not if the index has
 * an empty cell in it, if it is long, or if the rows below write whole numbers as 1.0. */
static bool numbers_the_columns(const Sheet *sheet, int line)
{
    Cell cells[MAX_CELLS];
    int count = split_line(cells, sheet, line), indexed = count && !cells[0].length;
    if (count != sheet->columns || count - indexed < 2 || sheet->separator == ' ' ||
        has_names_above(sheet, line))
        return false;
    for (int c = indexed; c < count; c++) {
        char name[16];
        if (snprintf(name, sizeof name, "%d", c - indexed) != cells[c].length ||
            memcmp(name, cells[c].start, (size_t)cells[c].length) != 0)
            return false;
    }
    for (int n = line + 1; n < sheet->line_count; n++)
        for (int c = split_line(cells, sheet, n) - 1; c >= 0; c--)
            if (indexed || count >= 4 ||
                (cells[c].length > 2 && memcmp(cells[c].start + cells[c].length - 2, ".0", 2) == 0))
                return true;
    return false;
}

static Status find_rows(Sheet *sheet, int first)
{
    for (int n = first; n < sheet->line_count; n++) {
        Cell cells[MAX_CELLS];
        int count = split_line(cells, sheet, n);
        if (sheet_repeats_header(sheet, n))
            continue;
        /* Between blanks, a missing cell would move the others along. */
        REQUIRE(count <= sheet->columns && (count == sheet->columns || !count || sheet->separator != ' '),
                "line %d has %d cells, and the other rows have %d", n + 1, count, sheet->columns);
        if (count)
            sheet->row[sheet->rows++] = n;
        else
            TRY(sheet_check_comment(sheet, n));
    }
    return STATUS_OK;
}

Status sheet_read(Sheet *sheet, FILE *file)
{
    *sheet = (Sheet){.separator = '\t', .columns = 1, .header_line = -1, .units_line = -1};
    TRY(text_read(&sheet->text, file));
    TRY(find_lines(sheet));
    find_layout(sheet);
    REQUIRE(sheet->columns < MAX_CELLS, "a table must have fewer than %d columns", MAX_CELLS);
    int first = 0;
    TRY(find_first_row(&first, sheet));
    bool numbered = numbers_the_columns(sheet, first);
    TRY(sheet_read_header(sheet, first));
    if (numbered)
        sheet->has_index = sheet->lines[first][strspn(sheet->lines[first], "\"")] == sheet->separator;
    return find_rows(sheet, first + numbered);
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

Status sheet_number_rows(Sheet *sheet)
{
    sheet->name[1] = sheet->name[0];
    sheet->unit[1] = sheet->unit[0];
    sheet->name[0] = sheet->unit[0] = NULL;
    sheet->columns = 2;
    sheet->numbered = true;
    TRY(text_print(&sheet->name[0], "row"));
    return text_print(&sheet->unit[0], "%s", "");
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
        int place = column - sheet->numbered;
        (*values)[r] = place < 0 ? r + 1.0 : NAN;
        if (place < 0 || split_line(cells, sheet, line) <= place || !cells[place].length)
            continue;
        Cell cell = cells[place];
        REQUIRE(cell_number(&(*values)[r], cell) || cell_grouped_number(&(*values)[r], cell),
                "line %d: '%.*s' in the column %s is not a number", line + 1, cell.length, cell.start,
                sheet->name[column]);
        bool doubtful = (cell_might_be_grouped(cell, ',') && (points || !commas)) ||
                        (cell_might_be_grouped(cell, '.') && commas);
        REQUIRE(!doubtful,
                "line %d: the mark in '%.*s' may be for decimals or for thousands; save the table with "
                "decimal points and no marks for thousands",
                line + 1, cell.length, cell.start);
    }
    return STATUS_OK;
}
