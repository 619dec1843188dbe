/* The density map of a species in a frame. */
#include "formats/netcdf/frame_parts.h"

#include <limits.h>
#include <string.h>

static void transfer_map(Dataset *dataset, DensityMap *map, const char *owner, Pass pass)
{
    Variable factor = {.type = NC_DOUBLE, .scale = 1, .units = "1", .description = "factor on the density"};
    name_print(dataset, factor.name, "%s_map", owner);
    for (int a = 0; a < AXES; a++) {
        Name suffix;
        name_print(dataset, suffix, "_%s", map_axis_name(map, a));
        variable_add_dimension(dataset, &factor, factor.name, suffix, (size_t)map->count[a]);
    }
    if (!variable_bind(dataset, &factor))
        return;
    for (int a = 0; a < AXES; a++)
        map->count[a] = (int)fmin((double)factor.length[a], INT_MAX);
    if (pass == READ && !dataset_keep(dataset, status_within(factor.name, map_allocate(map))))
        return;
    for (int a = 0; a < AXES; a++) {
        Variable at = {.type = NC_DOUBLE, .scale = 1, .units = "m", .description = "position in the map"};
        if (map->radial && a == Y) {
            at.units = "1";
            at.description = "azimuthal mode: 0 for the mean, 2m-1 for cos(m theta) and 2m for sin(m theta)";
        }
        memcpy(at.name, factor.dimension[a], sizeof(Name));
        variable_add_dimension(dataset, &at, at.name, "", factor.length[a]);
        if (variable_bind(dataset, &at) && pass != DEFINE)
            variable_transfer(dataset, &at, NULL, NULL, map->at[a]);
    }
    if (pass != DEFINE && variable_transfer(dataset, &factor, NULL, NULL, map->factor) && pass == READ)
        dataset_keep(dataset, status_within(factor.name, map_prepare(map)));
}

/* A user's own variable or species may be called NAME_map, but will not have these dimensions. */
static bool has_map_along(Dataset *dataset, const Species *species, const char *axis)
{
    Name name;
    name_print(dataset, name, "%s_map_%s", species->name, axis);
    return nc_inq_dimid(dataset->id, name, &(int){0}) == NC_NOERR;
}

void transfer_density_map(Dataset *dataset, Species *species, Pass pass)
{
    DensityMap *map = &species->recipe.map;
    if (dataset->writing ? !map->factor : !has_map_along(dataset, species, "z"))
        return;
    if (!dataset->writing)
        map->radial = has_map_along(dataset, species, "mode");
    transfer_map(dataset, map, species->name, pass);
}

int map_format_version(const DensityMap *map)
{
    return !map->factor ? 1 : map->radial ? 3 : 2;
}
