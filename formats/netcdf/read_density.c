/* A density on a mesh, from a netCDF variable whose dimensions are called x, y and z, or r and z, in any
 * order. */
#include "formats/density_file.h"
#include "formats/netcdf/variable.h"

#include "formats/netcdf/attribute.h"
#include "formats/table/column_names.h"
#include "libcore/base/memory.h"
#include "libcore/grid/field.h"

#include <limits.h>
#include <string.h>

enum { MAX_RANK = 8 };

typedef struct {
    int id;
    Name name;
    Name dimension[AXES]; /* empty for an axis that it lacks */
    size_t count[AXES], stride[AXES];
    bool radial; /* r is in the place of x */
} Candidate;

static int axis_named(const char *name)
{
    ColumnName found = column_name_read(name);
    if (*found.unit && !is_unit_for(found.unit, DISTANCE))
        return -1;
    return found.meaning <= MEANS_Z ? (int)found.meaning : found.meaning == MEANS_R ? X : -1;
}

/* Whether a variable lies on the axes. It may have other dimensions of length 1, like a time. */
static bool examine(Candidate *found, const Dataset *dataset, int id)
{
    int rank = 0, dimension[MAX_RANK];
    *found = (Candidate){.id = id, .count = {1, 1, 1}};
    nc_inq_var(dataset->id, id, found->name, NULL, &rank, NULL, NULL);
    if (rank > MAX_RANK || axis_named(found->name) >= 0 ||
        nc_inq_vardimid(dataset->id, id, dimension) != NC_NOERR)
        return false;
    size_t stride = 1;
    for (int d = rank - 1; d >= 0; d--) {
        Name name = "";
        size_t length = 0;
        nc_inq_dim(dataset->id, dimension[d], name, &length);
        if (length == 1)
            continue;
        int a = axis_named(name);
        if (a < 0 || *found->dimension[a])
            return false;
        memcpy(found->dimension[a], name, sizeof name);
        found->radial |= column_name_read(name).meaning == MEANS_R;
        found->count[a] = length;
        found->stride[a] = stride;
        stride *= length;
    }
    return stride > 1 && !(found->radial && *found->dimension[Y]);
}

static Status choose(Candidate *chosen, const Dataset *dataset, const char *wanted)
{
    int variables = 0, count[2] = {0};
    Candidate best[2];
    nc_inq_nvars(dataset->id, &variables);
    for (int id = 0; id < variables; id++) {
        Candidate found;
        if (!examine(&found, dataset, id) || (wanted && strcmp(found.name, wanted) != 0))
            continue;
        bool named = column_name_read(found.name).meaning == MEANS_DENSITY;
        best[named] = found;
        count[named]++;
    }
    REQUIRE(count[0] || count[1],
            "no variable%s%s has only the dimensions x, y and z, or r and z; rename them with ncrename -d",
            wanted ? " " : "", wanted ? wanted : "");
    bool named = count[1] > 0;
    REQUIRE(count[named] == 1, "%s and %d more could be the density; choose one as FILE:%s", best[named].name,
            count[named] - 1, best[named].name);
    *chosen = best[named];
    return STATUS_OK;
}

/* A missing value becomes NaN. */
static Status read_values(double *values, size_t count, char **unit, Dataset *dataset, int id,
                          const char *name)
{
    dataset_check(dataset, nc_get_var_double(dataset->id, id, values), name);
    attribute_text(dataset, id, "units", unit);
    if (!*unit || !**unit) /* as in z_mm */
        TRY(text_print(unit, "%s", column_name_read(name).unit));
    const Packing packing = packing_read(dataset, id);
    unpack(values, count, &packing);
    return dataset_status(dataset);
}

static Status read_axis(DensityFile *density, Dataset *dataset, const char *name, int a)
{
    Variable axis = {.scale = 1};
    size_t count = (size_t)density->map.count[a];
    REQUIRE(dataset_has_variable(dataset, name), "the dimension %s has no variable with its positions", name);
    name_print(dataset, axis.name, "%s", name);
    variable_add_dimension(dataset, &axis, name, "", count);
    if (!variable_bind(dataset, &axis))
        return dataset_status(dataset);
    OWNED char *unit = NULL;
    TRY(read_values(density->map.at[a], count, &unit, dataset, axis.id, name));
    bool plain = !unit || !*unit;
    TRY(status_within(name, unit_parse(&density->length_unit[a], plain ? "m" : unit, DISTANCE)));
    for (const double *at = density->map.at[a]; at < density->map.at[a] + count; at++) {
        REQUIRE(isfinite(*at), "%s has a value that is missing or not finite", name);
        REQUIRE(!plain || fabs(*at) < LONGEST_PLAIN, "%s would be %g m; give it the attribute units", name,
                *at);
    }
    return STATUS_OK;
}

Status density_map_read(DensityFile *density, Dataset *dataset)
{
    Candidate chosen = {0};
    TRY(choose(&chosen, dataset, density->wanted));
    DensityMap *map = &density->map;
    map->radial = chosen.radial;
    for (int a = 0; a < AXES; a++)
        map->count[a] = (int)fmin((double)chosen.count[a], INT_MAX);
    TRY(map_allocate(map));
    for (int a = 0; a < AXES; a++)
        if (*chosen.dimension[a])
            TRY(read_axis(density, dataset, chosen.dimension[a], a));

    OWNED double *stored = NULL;
    OWNED char *unit = NULL;
    TRY(ALLOCATE(stored, map_points(map)));
    TRY(read_values(stored, map_points(map), &unit, dataset, chosen.id, chosen.name));
    TRY(status_within(chosen.name, density_unit_parse(density, unit ? unit : "")));
    double *factor = map->factor;
    FOR_EACH_POINT(at, map->count) {
        *factor = stored[at[X] * chosen.stride[X] + at[Y] * chosen.stride[Y] + at[Z] * chosen.stride[Z]];
        REQUIRE(density->density_unit.given || !(*factor >= LARGEST_FACTOR),
                "%s has %g, which is no factor; give it the attribute units, such as cm^-3", chosen.name,
                *factor);
        factor++;
    }
    return STATUS_OK;
}
