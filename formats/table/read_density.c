/* A density from a table: along z, or on a mesh with a row for each point. */
#include "formats/density_file.h"

#include "formats/table/column_names.h"
#include "libcore/base/memory.h"
#include "libcore/grid/field.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    TextTable text_table;
    int axis[AXES], value; /* columns, or -1. In a radial table, r is in the place of x. */
    double *at[AXES], *values;
} DensityTable;

static void table_free(DensityTable *table)
{
    text_table_free(&table->text_table);
    for (int a = 0; a < AXES; a++)
        free(table->at[a]);
    free(table->values);
}

static bool is_axis(const DensityTable *table, int column)
{
    return column == table->axis[X] || column == table->axis[Y] || column == table->axis[Z];
}

/* The density is known by its name, by its unit, or by being the only column left. */
static Status find_value(DensityTable *table, const char *wanted)
{
    const TextTable *text_table = &table->text_table;
    if (wanted)
        return text_table_find(&table->value, text_table, wanted);
    TRY(text_table_find_meaning(&table->value, text_table, MEANS_DENSITY, NULL));
    int left = 0, last = -1, densities = 0, density = -1;
    for (int c = text_table->has_index; table->value < 0 && c < text_table->columns; c++) {
        CellText unit;
        if (is_axis(table, c))
            continue;
        TRY(text_table_unit(unit, text_table, c));
        left++;
        last = c;
        densities += is_unit_for(unit, DENSITY);
        density = is_unit_for(unit, DENSITY) ? c : density;
    }
    if (table->value < 0)
        table->value = densities == 1 ? density : left == 1 ? last : -1;
    REQUIRE(table->value >= 0, "no column is surely the density; call it n%s",
            left ? ", or choose one as FILE:NAME" : "");
    return STATUS_OK;
}

static Status find_z(DensityTable *table)
{
    const TextTable *text_table = &table->text_table;
    int *z = &table->axis[Z], first = text_table->has_index;
    REQUIRE(text_table->columns - first >= 2, "the table needs two columns, z and n%s",
            first ? ", besides the index that has no name" : "");
    REQUIRE(text_table->header_line >= 0 || text_table->columns - first == 2,
            "without a header, the table must have just the columns z and n; for a map, name the columns, as "
            "in r z n, and give each point a row");
    TRY(text_table_find_meaning(z, text_table, MEANS_Z, "z"));
    if (*z < 0)
        TRY(text_table_find_meaning(z, text_table, MEANS_POSITION, "z"));
    /* pandas gives the index of a series no name. */
    if (text_table->header_line < 0 ||
        (*z < 0 && text_table->columns == 2 && strcmp(text_table->name[0], "1") == 0))
        *z = first;
    return STATUS_OK;
}

static Status find_transverse(DensityTable *table, bool *radial)
{
    const TextTable *text_table = &table->text_table;
    int *axis = table->axis;
    for (int a = X; a < Z; a++)
        TRY(text_table_find_meaning(&axis[a], text_table, MEANS_X + a, axis_names[a]));
    if (axis[X] < 0 && axis[Y] < 0) {
        TRY(text_table_find_meaning(&axis[X], text_table, MEANS_R, "r"));
        *radial = axis[X] >= 0;
    }
    /* A profile along a lone x may well be meant along the laser. */
    REQUIRE(axis[Z] >= 0 || *radial || (axis[X] >= 0 && axis[Y] >= 0),
            "there is no column z, the position along the laser; the first column is called '%s'",
            text_table->name[text_table->has_index]);
    return STATUS_OK;
}

static int compare_numbers(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The different values of a column, rising. */
static Status list_positions(double **positions, int *count, const double *values, int rows)
{
    TRY(ALLOCATE(*positions, rows));
    qsort(memcpy(*positions, values, (size_t)rows * sizeof *values), (size_t)rows, sizeof *values,
          compare_numbers);
    *count = 0;
    for (int r = 0; r < rows; r++)
        if (r == 0 || (*positions)[r] != (*positions)[*count - 1])
            (*positions)[(*count)++] = (*positions)[r];
    return STATUS_OK;
}

static Status read_axis(DensityFile *density, DensityTable *table, int a)
{
    const TextTable *text_table = &table->text_table;
    const char *name = text_table->name[table->axis[a]], *symbol = map_axis_name(&density->map, a);
    CellText unit;
    TRY(text_table_length_unit(unit, text_table, table->axis[a]));
    TRY(status_within(name, unit_parse(&density->length_unit[a], *unit ? unit : "m", DISTANCE)));
    TRY(text_table_values(&table->at[a], text_table, table->axis[a]));
    bool varies = a == Z;
    for (int r = 1; r < text_table->rows; r++)
        varies |= table->at[a][r] != table->at[a][0];
    for (int r = 0; r < text_table->rows; r++) {
        double at = table->at[a][r];
        REQUIRE(isfinite(at), "line %d: a cell is empty or not finite", text_table->row[r] + 1);
        REQUIRE(*unit || !varies || fabs(at) < LONGEST_PLAIN,
                "line %d: %s would be %g m; give its unit in the header, as in %s [mm]",
                text_table->row[r] + 1, symbol, at, symbol);
    }
    return list_positions(&density->map.at[a], &density->map.count[a], table->at[a], text_table->rows);
}

static Status read_values(DensityFile *density, DensityTable *table)
{
    const TextTable *text_table = &table->text_table;
    CellText unit;
    TRY(text_table_unit(unit, text_table, table->value));
    /* What only follows the name may be no unit, as in n/n_max. */
    bool in_name = !*text_table->unit[table->value];
    if (!in_name || is_unit_for(unit, DENSITY))
        TRY(status_within(text_table->name[table->value], density_unit_parse(density, unit)));
    TRY(text_table_values(&table->values, text_table, table->value));
    double peak = 0;
    for (int r = 0; r < text_table->rows; r++)
        peak = fmax(peak, table->values[r]);
    density->may_be_factor = in_name && peak < LARGEST_FACTOR;
    for (int r = 0; r < text_table->rows; r++) {
        int line = text_table->row[r] + 1;
        double value = table->values[r];
        REQUIRE(isfinite(value), "line %d: a cell is empty or not finite", line);
        REQUIRE(value >= -DEEPEST_NOISE * peak,
                "line %d: the density is negative, by more than %g%% of its peak", line, 100 * DEEPEST_NOISE);
        REQUIRE(density->density_unit.given || value < LARGEST_FACTOR,
                "line %d: %g is no factor; give the density's unit in the header, as in n [cm^-3]", line,
                value);
    }
    return STATUS_OK;
}

/* Rows keep their order, because two with the same z make a step. */
static Status take_ramp(DensityMap *map, DensityTable *table)
{
    const TextTable *text_table = &table->text_table;
    const double *z = table->at[Z];
    bool falls = z[text_table->rows - 1] < z[0];
    for (int r = 1; r < text_table->rows; r++)
        REQUIRE(falls ? z[r] <= z[r - 1] : z[r] >= z[r - 1], "line %d: z is out of order",
                text_table->row[r] + 1);
    map_free(map);
    *map = (DensityMap){.count = {1, 1, text_table->rows}};
    TRY(map_allocate(map));
    memcpy(map->at[Z], z, (size_t)text_table->rows * sizeof *z);
    memcpy(map->factor, table->values, (size_t)text_table->rows * sizeof *z);
    return STATUS_OK;
}

static Status take_mesh(DensityMap *map, const DensityTable *table)
{
    const TextTable *text_table = &table->text_table;
    double points = (double)map->count[X] * map->count[Y] * map->count[Z];
    REQUIRE(
        points <= text_table->rows,
        "the positions span a rectangular mesh of %.0f points, but there are %d rows; give each point a row",
        points, text_table->rows);
    OWNED int *line = NULL;
    TRY(ALLOCATE(line, map_points(map)));
    TRY(ALLOCATE(map->factor, map_points(map)));
    for (int r = 0; r < text_table->rows; r++) {
        ptrdiff_t point = 0;
        for (int a = 0; a < AXES; a++) {
            const double *at = !table->at[a] ? map->at[a]
                                             : bsearch(&table->at[a][r], map->at[a], (size_t)map->count[a],
                                                       sizeof *at, compare_numbers);
            point = point * map->count[a] + (at - map->at[a]);
        }
        REQUIRE(!line[point], "lines %d and %d give the same point", line[point], text_table->row[r] + 1);
        line[point] = text_table->row[r] + 1;
        map->factor[point] = table->values[r];
    }
    return STATUS_OK;
}

Status density_table_read(DensityFile *density, FILE *file)
{
    SCOPED(table_free) DensityTable table = {.axis = {-1, -1, -1}};
    const TextTable *text_table = &table.text_table;
    DensityMap *map = &density->map;
    TRY(text_table_read(&table.text_table, file));
    TRY(find_z(&table));
    if (table.axis[Z] >= 0)
        TRY(read_axis(density, &table, Z));
    /* A mesh has every z twice or more. Otherwise, other positions only say where the line runs. */
    if (table.axis[Z] < 0 || (2 * map->count[Z] <= text_table->rows && text_table->columns > 2))
        TRY(find_transverse(&table, &map->radial));
    TRY(find_value(&table, density->wanted));
    TRY(read_values(density, &table));
    REQUIRE(text_table->rows >= 2, "the table needs two rows or more");
    for (int a = 0; a < AXES; a++) {
        if (a != Z && table.axis[a] >= 0)
            TRY(read_axis(density, &table, a));
        if (!map->at[a]) {
            map->count[a] = 1;
            TRY(ALLOCATE(map->at[a], 1));
        }
    }
    density->is_table = table.axis[Z] >= 0 && map->count[X] == 1 && map->count[Y] == 1;
    return density->is_table ? take_ramp(map, &table) : take_mesh(map, &table);
}
