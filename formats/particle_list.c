#include "formats/particle_list.h"

#include "formats/quantity.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A unit in the heading must be honoured or refused. */
static Status unit_in_si(double *factor, int c, const char *unit)
{
    static const char *const plain[] = {"", "1", "mc", "p/mc", "1/m", "m-1", "1/m^2", "m-2", NULL};
    *factor = 1;
    if (c >= MOMENTUM || !*unit) {
        const char *const *known = plain;
        while (*known && strcasecmp(unit, *known) != 0)
            known++;
        REQUIRE(*known,
                "the unit '%s' is not known here; give momenta as p/mc, and weights as real particles", unit);
        return STATUS_OK;
    }
    Quantity one;
    TRY(unit_parse(&one, unit, DISTANCE));
    REQUIRE(one.reference == IN_SI, "give the positions in m, mm, um or nm");
    *factor = one.value;
    return STATUS_OK;
}

static Status read_column(ParticleList *list, int c, int column)
{
    const Sheet *sheet = &list->sheet;
    double factor = 1;
    TRY(status_within(column_names[c], unit_in_si(&factor, c, sheet->unit[column])));
    TRY(sheet_values(&list->column[c], sheet, column));
    for (int r = 0; r < sheet->rows; r++) {
        double value = list->column[c][r] *= factor;
        REQUIRE(isfinite(value), "line %d: %s is empty or not finite", sheet->row[r] + 1, column_names[c]);
        REQUIRE(c != WEIGHT || value >= 0, "line %d: w is negative", sheet->row[r] + 1);
    }
    return STATUS_OK;
}

Status particle_list_read(ParticleList *list, FILE *file)
{
    const Sheet *sheet = &list->sheet;
    TRY(sheet_read(&list->sheet, file));
    bool unnamed = strcmp(sheet->name[0], "1") == 0;
    REQUIRE(!unnamed || sheet->columns == COLUMNS,
            "without a heading, the table must have the 7 columns x y z ux uy uz w");
    int found = 0, missing = -1;
    for (int c = 0; c < COLUMNS; c++) {
        int column = unnamed ? c : sheet_column(sheet, column_names[c]);
        if (column >= 0)
            TRY(read_column(list, c, column));
        found += column >= 0;
        missing = column < 0 && c >= MOMENTUM && c < WEIGHT ? c : missing;
    }
    /* A momentum that is left out is zero, but not if it may only have another name. */
    REQUIRE(missing < 0 || found == sheet->columns,
            "there is no column %s, and others are not known; name them x y z ux uy uz w",
            column_names[missing]);
    return STATUS_OK;
}

void particle_list_free(ParticleList *list)
{
    sheet_free(&list->sheet);
    for (int c = 0; c < COLUMNS; c++)
        free(list->column[c]);
}
