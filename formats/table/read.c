#include "formats/table/read.h"

#include "formats/table/header.h"
#include "formats/table/header_line.h"
#include "formats/text/text.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static Status find_lines(TextTable *text_table)
{
    size_t count = 1;
    for (const char *c = text_table->text; *c; c++)
        count += *c == '\n';
    TRY(ALLOCATE(text_table->lines, count));
    for (char *rest = text_table->text; rest;)
        text_table->lines[text_table->line_count++] = strsep(&rest, "\n");
    return ALLOCATE(text_table->row, count);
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
    int count = is_comment_line(line) ? 0 : row_split(cells, line, separator), numbers = 0, words = 0;
    for (int c = 0; c < count; c++)
        *(looks_numeric(cells[c], separator) ? &numbers : &words) += cells[c].length > 0;
    if (separator == ',' && strpbrk(line, ";|") && words) /* those commas are decimal marks */
        return 0;
    return numbers >= 2 && numbers >= words ? count : 0;
}

/* The separator that gives most rows of one width. The comma comes last, because it may be a decimal mark. */
static void find_layout(TextTable *text_table)
{
    enum { SAMPLE = 1000 };
    int most = 0;
    for (const char *separator = "\t;| ,"; *separator; separator++) {
        int rows[MAX_CELLS + 1] = {0};
        for (int n = 0; n < text_table->line_count && n - rows[0] < SAMPLE; n++)
            rows[data_width(text_table->lines[n], *separator)]++;
        for (int width = MAX_CELLS; width >= 2; width--)
            if (rows[width] > most) {
                most = rows[width];
                text_table->separator = *separator;
                text_table->columns = width;
            }
    }
}

static bool is_lone_number(const char *line)
{
    Cell cells[MAX_CELLS];
    return row_split(cells, line, '\t') == 1 && row_count_numbers(cells, 1);
}

static bool is_full_row(const TextTable *text_table, int line)
{
    const char *text = text_table->lines[line];
    return text_table->columns == 1 ? is_lone_number(text)
                                    : data_width(text, text_table->separator) == text_table->columns &&
                                          !line_is_units(text_table, line);
}

static int split_line(Cell cells[MAX_CELLS], const TextTable *text_table, int line)
{
    return is_comment_line(text_table->lines[line])
               ? 0
               : row_split(cells, text_table->lines[line], text_table->separator);
}

static bool has_names_above(const TextTable *text_table, int line)
{
    for (int n = 0; n < line; n++) {
        Cell cells[MAX_CELLS];
        if (split_line(cells, text_table, n) == text_table->columns &&
            !row_count_numbers(cells, text_table->columns))
            return true;
    }
    return false;
}

/* The data start where the numbers do, even if the first rows have gaps or faults. */
static Status find_first_row(int *first, const TextTable *text_table)
{
    *first = 0;
    while (*first < text_table->line_count && !is_full_row(text_table, *first))
        ++*first;
    REQUIRE(*first < text_table->line_count,
            "this is neither a state nor a table: it has no row of numbers; is a column empty, or text?");
    for (int n = *first - 1; n >= 0; n--) {
        Cell cells[MAX_CELLS];
        int count = split_line(cells, text_table, n);
        bool faulty =
            count == text_table->columns && row_count_numbers(cells, count) && has_names_above(text_table, n);
        if (count && ((!row_count_numbers(cells, 1) && !faulty) || line_is_units(text_table, n)))
            break;
        *first = count ? n : *first;
    }
    return STATUS_OK;
}

/* pandas calls columns without a name 0, 1, 2 and so on. Such a line could be data, but not if the index has
 * an empty cell in it, if it is long, or if the rows below write whole numbers as 1.0. */
static bool numbers_the_columns(const TextTable *text_table, int line)
{
    Cell cells[MAX_CELLS];
    int count = split_line(cells, text_table, line), indexed = count && !cells[0].length;
    if (count != text_table->columns || count - indexed < 2 || text_table->separator == ' ' ||
        has_names_above(text_table, line))
        return false;
    for (int c = indexed; c < count; c++) {
        char name[16];
        if (snprintf(name, sizeof name, "%d", c - indexed) != cells[c].length ||
            memcmp(name, cells[c].start, (size_t)cells[c].length) != 0)
            return false;
    }
    for (int n = line + 1; n < text_table->line_count; n++)
        for (int c = split_line(cells, text_table, n) - 1; c >= 0; c--)
            if (indexed || count >= 4 ||
                (cells[c].length > 2 && memcmp(cells[c].start + cells[c].length - 2, ".0", 2) == 0))
                return true;
    return false;
}

static Status find_rows(TextTable *text_table, int first)
{
    for (int n = first; n < text_table->line_count; n++) {
        Cell cells[MAX_CELLS];
        int count = split_line(cells, text_table, n);
        if (text_table_repeats_header(text_table, n))
            continue;
        /* Between blanks, a missing cell would move the others along. */
        REQUIRE(count <= text_table->columns &&
                    (count == text_table->columns || !count || text_table->separator != ' '),
                "line %d has %d cells, and the other rows have %d", n + 1, count, text_table->columns);
        if (count)
            text_table->row[text_table->rows++] = n;
        else
            TRY(text_table_check_comment(text_table, n));
    }
    return STATUS_OK;
}

Status text_table_read(TextTable *text_table, FILE *file)
{
    *text_table = (TextTable){.separator = '\t', .columns = 1, .header_line = -1, .units_line = -1};
    TRY(text_read(&text_table->text, file));
    TRY(find_lines(text_table));
    find_layout(text_table);
    REQUIRE(text_table->columns < MAX_CELLS, "a table must have fewer than %d columns", MAX_CELLS);
    int first = 0;
    TRY(find_first_row(&first, text_table));
    bool numbered = numbers_the_columns(text_table, first);
    TRY(text_table_read_header(text_table, first));
    if (numbered)
        text_table->has_index =
            text_table->lines[first][strspn(text_table->lines[first], "\"")] == text_table->separator;
    return find_rows(text_table, first + numbered);
}

void text_table_free(TextTable *text_table)
{
    for (int c = 0; c < MAX_CELLS; c++) {
        free(text_table->name[c]);
        free(text_table->unit[c]);
    }
    free(text_table->text);
    free(text_table->lines);
    free(text_table->row);
}

Status text_table_number_rows(TextTable *text_table)
{
    text_table->name[1] = text_table->name[0];
    text_table->unit[1] = text_table->unit[0];
    text_table->name[0] = text_table->unit[0] = NULL;
    text_table->columns = 2;
    text_table->numbered = true;
    TRY(text_print(&text_table->name[0], "row"));
    return text_print(&text_table->unit[0], "%s", "");
}

int text_table_column(const TextTable *text_table, const char *name)
{
    int column = name_index(name, (const char *const *)text_table->name);
    for (int c = 0; column < 0 && c < text_table->columns; c++)
        if (strcasecmp(name, text_table->name[c]) == 0)
            column = c;
    return column;
}

Status text_table_find(int *column, const TextTable *text_table, const char *name)
{
    *column = text_table_column(text_table, name);
    return *column >= 0 ? STATUS_OK
                        : name_find(column, "column", name, (const char *const *)text_table->name);
}

/* Whether some number in the table can only have `mark` as its decimal mark. */
static bool marks_decimals(const TextTable *text_table, char mark)
{
    for (int r = 0; r < text_table->rows; r++) {
        Cell cells[MAX_CELLS];
        for (int c = split_line(cells, text_table, text_table->row[r]) - 1; c >= 0; c--)
            if (memchr(cells[c].start, mark, (size_t)cells[c].length) &&
                !cell_might_be_grouped(cells[c], mark) && cell_number(&(double){0}, cells[c]))
                return true;
    }
    return false;
}

Status text_table_values(double **values, const TextTable *text_table, int column)
{
    TRY(ALLOCATE(*values, text_table->rows));
    bool commas = marks_decimals(text_table, ','), points = marks_decimals(text_table, '.');
    for (int r = 0; r < text_table->rows; r++) {
        Cell cells[MAX_CELLS];
        int line = text_table->row[r];
        int place = column - text_table->numbered;
        (*values)[r] = place < 0 ? r + 1.0 : NAN;
        if (place < 0 || split_line(cells, text_table, line) <= place || !cells[place].length)
            continue;
        Cell cell = cells[place];
        REQUIRE(cell_number(&(*values)[r], cell) || cell_grouped_number(&(*values)[r], cell),
                "line %d: '%.*s' in the column %s is not a number", line + 1, cell.length, cell.start,
                text_table->name[column]);
        bool doubtful = (cell_might_be_grouped(cell, ',') && (points || !commas)) ||
                        (cell_might_be_grouped(cell, '.') && commas);
        REQUIRE(!doubtful,
                "line %d: the mark in '%.*s' may be for decimals or for thousands; save the table with "
                "decimal points and no marks for thousands",
                line + 1, cell.length, cell.start);
    }
    return STATUS_OK;
}
