#include "formats/table/read_bunch.h"

#include "formats/table/column_names.h"
#include "formats/text/quantity.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Whether one `unit` can be given as a multiple of `si`. */
static bool converts(double *factor, const char *unit, const char *si)
{
    Status status = unit_convert(factor, unit, si);
    bool fine = !status.error;
    status_free(&status);
    return fine;
}

static Status position_factor(double *factor, const char *unit)
{
    Quantity one;
    TRY(unit_parse(&one, *unit ? unit : "m", DISTANCE));
    REQUIRE(one.reference == IN_SI,
            "give the positions in m, mm, um or nm: they are read before the grid's lambda is known");
    *factor = one.value;
    return STATUS_OK;
}

static Status momentum_factor(double *factor, const char *unit, const ParticleList *list)
{
    if (is_no_unit(unit) || is_mc(unit))
        return STATUS_OK;
    REQUIRE(list->mass > 0 && converts(factor, unit, "kg m/s"),
            "the unit '%s' is not known here; give momenta as p/mc, or in a unit such as MeV/c", unit);
    *factor /= list->mass * ELECTRON_MASS * SPEED_OF_LIGHT;
    return STATUS_OK;
}

/* A weight is a number of particles or their charge, and in 2D and 1D it is per m or m². */
static Status weight_factor(double *factor, bool *is_charge, const char *unit, ParticleList *list)
{
    static const char *const numbers[] = {"1", "1/m", "1/m^2"}, *const charges[] = {"C", "C/m", "C/m^2"};
    if (is_no_unit(unit) || strcasecmp(unit, "particles") == 0)
        return STATUS_OK;
    for (list->per_length = 0; list->per_length < LENGTH(numbers); list->per_length++) {
        if (converts(factor, unit, numbers[list->per_length]))
            return STATUS_OK;
        if ((*is_charge = list->charge != 0 && converts(factor, unit, charges[list->per_length]))) {
            *factor /= list->charge * ELEMENTARY_CHARGE;
            return STATUS_OK;
        }
    }
    return failure("the unit '%s' is not known here; give weights as real particles, or as their charge in C",
                   unit);
}

static Status read_column(ParticleList *list, int c, int column)
{
    const TextTable *text_table = &list->text_table;
    CellText unit;
    double factor = 1;
    bool is_charge = false;
    TRY(c < MOMENTUM ? text_table_length_unit(unit, text_table, column)
                     : text_table_unit(unit, text_table, column));
    TRY(status_within(column_names[c], c < MOMENTUM ? position_factor(&factor, unit)
                                       : c < WEIGHT ? momentum_factor(&factor, unit, list)
                                                    : weight_factor(&factor, &is_charge, unit, list)));
    TRY(text_table_values(&list->column[c], text_table, column));
    if (is_charge) { /* codes write the charge of electrons with either sign */
        double total = 0;
        for (int r = 0; r < text_table->rows; r++)
            total += list->column[c][r];
        factor = copysign(factor, total);
    }
    for (int r = 0; r < text_table->rows; r++) {
        double value = list->column[c][r] *= factor;
        REQUIRE(isfinite(value), "line %d: %s is empty or not finite", text_table->row[r] + 1,
                column_names[c]);
        REQUIRE(c != WEIGHT || value >= 0, "line %d: w is negative", text_table->row[r] + 1);
    }
    return STATUS_OK;
}

static bool holds_numbers(const TextTable *text_table, int column)
{
    for (int r = 0; r < text_table->rows; r++) {
        Cell cells[MAX_CELLS];
        if (row_split(cells, text_table->lines[text_table->row[r]], text_table->separator) > column &&
            row_count_numbers(&cells[column], 1))
            return true;
    }
    return false;
}

/* px may be in any unit, so it must say which. */
static Status find_momentum(int *column, const TextTable *text_table, int axis)
{
    TRY(text_table_find_meaning(column, text_table, MEANS_PX + axis, (char[]){'p', *axis_names[axis], '\0'}));
    CellText unit;
    if (*column < 0)
        return STATUS_OK;
    TRY(text_table_unit(unit, text_table, *column));
    REQUIRE(*unit,
            "there is no column u%s, and %s has no unit; call it u%s if it is p/mc, or write %s [MeV/c]",
            axis_names[axis], text_table->name[*column], axis_names[axis], text_table->name[*column]);
    return STATUS_OK;
}

static Status find_columns(int column[COLUMNS], const TextTable *text_table)
{
    if (text_table->header_line < 0) {
        REQUIRE(text_table->columns - text_table->has_index == COLUMNS,
                "without a header, the table must have the 7 columns x y z ux uy uz w");
        for (int c = 0; c < COLUMNS; c++)
            column[c] = c + text_table->has_index;
        return STATUS_OK;
    }
    int missing = -1;
    for (int c = 0; c < COLUMNS; c++) {
        TRY(text_table_find_meaning(&column[c], text_table, MEANS_X + c, column_names[c]));
        if (column[c] < 0 && c == POSITION + Z)
            TRY(text_table_find_meaning(&column[c], text_table, MEANS_POSITION, "z"));
        if (column[c] < 0 && c >= MOMENTUM && c < WEIGHT)
            TRY(find_momentum(&column[c], text_table, c - MOMENTUM));
        missing = column[c] < 0 && c >= MOMENTUM && c < WEIGHT ? c : missing;
    }
    /* A momentum that is left out is zero, but not if it may only have another name. */
    for (int other = text_table->has_index; missing >= 0 && other < text_table->columns; other++) {
        bool known = column_name_read(text_table->name[other]).meaning == MEANS_LABEL;
        for (int c = 0; c < COLUMNS; c++)
            known |= column[c] == other;
        REQUIRE(known || !holds_numbers(text_table, other),
                "there is no column %s, and the column '%s' is not known; name them x y z ux uy uz w",
                column_names[missing], text_table->name[other]);
    }
    return STATUS_OK;
}

Status particle_list_read(ParticleList *list, FILE *file)
{
    TRY(text_table_read(&list->text_table, file));
    int column[COLUMNS] = {0};
    TRY(find_columns(column, &list->text_table));
    list->per_length = -1;
    for (int c = 0; c < COLUMNS; c++)
        if (column[c] >= 0)
            TRY(read_column(list, c, column[c]));
    return STATUS_OK;
}

void particle_list_free(ParticleList *list)
{
    text_table_free(&list->text_table);
    for (int c = 0; c < COLUMNS; c++)
        free(list->column[c]);
}
