/* The density map of a species in a frame. */
#include "formats/frame_parts.h"

#include <limits.h>
#include <string.h>

static void transfer_map(Dataset *dataset, DensityMap *map, const char *owner, Pass pass)
{
    Variable factor = {.type = NC_DOUBLE, .scale = 1, .units = "1", .description = "factor on the density"};
    name_print(dataset, factor.name, "%s_map", owner);
    for (int a = 0; a < AXES; a++)
        variable_add_dimension(dataset, &factor, factor.name, (char[]){'_', *axis_names[a], '\0'},
                               (size_t)map->count[a]);
    if (!variable_bind(dataset, &factor))
        return;
    for (int a = 0; a < AXES; a++)
        map->count[a] = (int)fmin((double)factor.length[a], INT_MAX);
    if (pass == READ && !dataset_keep(dataset, status_within(factor.name, map_allocate(map))))
        return;
    for (int a = 0; a < AXES; a++) {
        Variable at = {.type = NC_DOUBLE, .scale = 1, .units = "m", .description = "position in the map"};
        memcpy(at.name, factor.dimension[a], sizeof(Name));
        variable_add_dimension(dataset, &at, at.name, "", factor.length[a]);
        if (variable_bind(dataset, &at) && pass != DEFINE)
            variable_transfer(dataset, &at, NULL, NULL, map->at[a]);
    }
    if (pass != DEFINE && variable_transfer(dataset, &factor, NULL, NULL, map->factor) && pass == READ)
        dataset_keep(dataset, status_within(factor.name, map_prepare(map)));
}

/* A user's own variable or species may be called NAME_map, but will not have these dimensions. */
static bool has_map(Dataset *dataset, const Species *species)
{
    Name name;
    name_print(dataset, name, "%s_map_z", species->name);
    return dataset->writing ? species->recipe.map.factor != NULL
                            : nc_inq_dimid(dataset->id, name, &(int){0}) == NC_NOERR;
}

void transfer_density_map(Dataset *dataset, Species *species, Pass pass)
{
    if (has_map(dataset, species))
        transfer_map(dataset, &species->recipe.map, species->name, pass);
}

int map_format_version(const DensityMap *map)
{
    return map->factor ? 2 : 1;
}
