#include "tools/cli/density_table.h"

#include "formats/sheet.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No plasma is this long in m, and no factor this large: such numbers lack their unit. */
static const double longest_plain = 0.1, largest_factor = 1e6;

static Status find_columns(int *z, int *value, const Sheet *sheet)
{
    static const char *const names[] = {"n", "ne", "n_e", "density", "factor", NULL};
    bool unnamed = strcmp(sheet->name[0], "1") == 0;
    REQUIRE(sheet->columns >= 2, "the table needs two columns, z and n");
    REQUIRE(!unnamed || sheet->columns == 2,
            "without a heading, the table must have just the columns z and n");
    *z = 0;
    if (!unnamed)
        TRY(sheet_find(z, sheet, "z"));
    *value = sheet->columns == 2 ? 1 - *z : -1;
    for (const char *const *name = names; sheet->columns > 2 && *name; name++) {
        int column = sheet_column(sheet, *name);
        REQUIRE(column < 0 || *value < 0, "both %s and %s could be the density; keep one",
                sheet->name[*value], *name);
        *value = column < 0 ? *value : column;
    }
    REQUIRE(*value >= 0, "no column is the density; call it n");
    return STATUS_OK;
}

/* It may start with a scale, as in 1e18 cm^-3 or 10^18 cm^-3. */
static Status parse_unit(Quantity *one, const char *unit, Measure measure)
{
    OWNED char *text = NULL;
    bool power = strncmp(unit, "10^", 3) == 0, scaled = *unit >= '0' && *unit <= '9' && unit[1] != '/';
    if (strncmp(unit, "1/", 2) == 0)
        unit++;
    TRY(text_print(&text, "%s%s", power ? "1e" : scaled ? "" : "1", unit + (power ? 3 : 0)));
    TRY(quantity_parse(one, text, measure));
    REQUIRE(one->value > 0, "the unit '%s' is not above 0", unit);
    return STATUS_OK;
}

static Status check_rows(const DensityTable *table, const Sheet *sheet, bool z_has_unit)
{
    bool falls = table->z[table->points - 1] < table->z[0];
    for (int r = 0; r < table->points; r++) {
        int line = sheet->row[r] + 1;
        double z = table->z[r], value = table->value[r];
        REQUIRE(isfinite(z) && isfinite(value), "line %d: a cell is empty or not finite", line);
        REQUIRE(value >= 0, "line %d: the density is negative", line);
        REQUIRE(r == 0 || (falls ? z <= table->z[r - 1] : z >= table->z[r - 1]), "line %d: z is out of order",
                line);
        REQUIRE(z_has_unit || fabs(z) < longest_plain,
                "line %d: z would be %g m; give its unit in the heading, as in z [mm]", line, z);
        REQUIRE(table->value_unit.given || value < largest_factor,
                "line %d: %g is no factor; give the density's unit in the heading, as in n [cm^-3]", line,
                value);
    }
    return STATUS_OK;
}

static void reverse(double *values, int count)
{
    for (double *low = values, *high = values + count - 1; low < high; low++, high--) {
        double kept = *low;
        *low = *high;
        *high = kept;
    }
}

static Status read_table(DensityTable *table, const char *path)
{
    static const char *const plain[] = {"", "1", "-", "a.u.", "arb.", NULL};
    SCOPED(sheet_free) Sheet sheet = {0};
    TRY(sheet_load(&sheet, path));
    int z = 0, value = 0;
    TRY(find_columns(&z, &value, &sheet));
    TRY(status_within(sheet.name[z],
                      parse_unit(&table->z_unit, *sheet.unit[z] ? sheet.unit[z] : "m", DISTANCE)));
    if (name_index(sheet.unit[value], plain) < 0)
        TRY(status_within(sheet.name[value], parse_unit(&table->value_unit, sheet.unit[value], DENSITY)));
    TRY(sheet_values(&table->z, &sheet, z));
    TRY(sheet_values(&table->value, &sheet, value));
    table->points = sheet.rows;
    REQUIRE(table->points >= 2, "the table needs two rows or more");
    TRY(check_rows(table, &sheet, *sheet.unit[z]));
    if (table->z[table->points - 1] < table->z[0]) {
        reverse(table->z, table->points);
        reverse(table->value, table->points);
    }
    return STATUS_OK;
}

Status density_table_read(DensityTable *table, const char *path)
{
    return status_within(path, read_table(table, path));
}

void density_table_free(DensityTable *table)
{
    free(table->z);
    free(table->value);
}
