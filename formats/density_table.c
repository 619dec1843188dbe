/* A density along z, from a table. */
#include "formats/density_file.h"

#include "formats/sheet.h"
#include "libcore/base/memory.h"

#include <string.h>

static Status find_columns(int *z, int *value, const Sheet *sheet)
{
    bool unnamed = strcmp(sheet->name[0], "1") == 0;
    REQUIRE(sheet->columns >= 2, "the table needs two columns, z and n");
    REQUIRE(!unnamed || sheet->columns == 2,
            "without a heading, the table must have just the columns z and n");
    *z = 0;
    if (!unnamed)
        TRY(sheet_find(z, sheet, "z"));
    *value = sheet->columns == 2 ? 1 - *z : -1;
    for (const char *const *name = density_names; sheet->columns > 2 && *name; name++) {
        int column = sheet_column(sheet, *name);
        REQUIRE(column < 0 || *value < 0, "both %s and %s could be the density; keep one",
                sheet->name[*value], *name);
        *value = column < 0 ? *value : column;
    }
    REQUIRE(*value >= 0, "no column is the density; call it n");
    return STATUS_OK;
}

static Status check_rows(const DensityFile *density, const Sheet *sheet, bool z_has_unit)
{
    const double *at = density->map.at[Z];
    bool falls = at[sheet->rows - 1] < at[0];
    for (int r = 0; r < sheet->rows; r++) {
        int line = sheet->row[r] + 1;
        double z = at[r], value = density->map.factor[r];
        REQUIRE(isfinite(z) && isfinite(value), "line %d: a cell is empty or not finite", line);
        REQUIRE(value >= 0, "line %d: the density is negative", line);
        REQUIRE(r == 0 || (falls ? z <= at[r - 1] : z >= at[r - 1]), "line %d: z is out of order", line);
        REQUIRE(z_has_unit || fabs(z) < LONGEST_PLAIN,
                "line %d: z would be %g m; give its unit in the heading, as in z [mm]", line, z);
        REQUIRE(density->density_unit.given || value < LARGEST_FACTOR,
                "line %d: %g is no factor; give the density's unit in the heading, as in n [cm^-3]", line,
                value);
    }
    return STATUS_OK;
}

Status density_table_read(DensityFile *density, FILE *file)
{
    SCOPED(sheet_free) Sheet sheet = {0};
    TRY(sheet_read(&sheet, file));
    int z = 0, value = 0;
    TRY(find_columns(&z, &value, &sheet));
    TRY(status_within(sheet.name[z],
                      unit_parse(&density->length_unit[Z], *sheet.unit[z] ? sheet.unit[z] : "m", DISTANCE)));
    TRY(status_within(sheet.name[value], density_unit_parse(density, sheet.unit[value])));
    DensityMap *map = &density->map;
    *map = (DensityMap){.count = {1, 1, sheet.rows}};
    TRY(ALLOCATE(map->at[X], 1));
    TRY(ALLOCATE(map->at[Y], 1));
    TRY(sheet_values(&map->at[Z], &sheet, z));
    TRY(sheet_values(&map->factor, &sheet, value));
    REQUIRE(sheet.rows >= 2, "the table needs two rows or more");
    return check_rows(density, &sheet, *sheet.unit[z]);
}
