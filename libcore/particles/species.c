#include "libcore/particles/species.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/base/names.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

const char charge_state_name[] = "charge_state";

Real species_kick(const Species *species, const Grid *grid, double dt)
{
    /* Fresh momenta belong to the time of the fields, so their first push is half as long. */
    double duration = (dt / 2 - species->momentum_offset) * angular_frequency(grid->wavelength);
    return (Real)(species_unit_charge(species) / species->mass * duration / 2);
}

Status species_add_column(Species *species, const char *name)
{
    static const char *const other_variables[] = {"id",      "x_cells", "y_cells", "r_cells", "turns",
                                                  "species", "density", "map",     "time",    NULL};
    size_t length = strlen(name);
    REQUIRE(
        isalpha((unsigned char)*name) && length < sizeof(OptionalName) &&
            strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") == length,
        "'%s' cannot name a column: it should be a letter and up to %zu more letters, digits or underscores",
        name, sizeof(OptionalName) - 2);
    bool taken = name_index(name, other_variables) >= 0;
    for (int c = 0; c < species_columns(species); c++)
        taken |= strcmp(name, species_column_name(species, c)) == 0;
    REQUIRE(!taken, "a column cannot be called '%s', because that name is in use", name);
    REQUIRE(species->optional_columns < MAX_OPTIONAL_COLUMNS, "a species has at most %d optional columns",
            MAX_OPTIONAL_COLUMNS);
    memcpy(species->optional_name[species->optional_columns++], name, length + 1);
    return STATUS_OK;
}

Status species_outline(Species *copy, const Species *species)
{
    *copy = *species;
    copy->name = copy->electrons = copy->recipe.profile = NULL;
    copy->recipe.ramp_z = copy->recipe.ramp_factor = NULL;
    copy->recipe.ramp_points = copy->tile_count = copy->waiting_count = 0;
    copy->recipe.map = (DensityMap){0};
    copy->tiles = NULL;
    copy->waiting = NULL;
    copy->density = (Field){0};
    return text_print(&copy->name, "%s", species->name);
}

Status species_create_tiles(Species *species, const Grid *grid)
{
    double tiles = 1;
    FOR_EACH_AXIS(a, grid)
        tiles *= 2 + (double)grid->axis[a].cells / tile_cells(grid_geometry(grid), a);
    REQUIRE(tiles < INT_MAX, "the grid has too many cells to hold particles");
    int count = tiling_of(grid).total;
    TRY(ALLOCATE(species->tiles, count));
    species->tile_count = count;
    for (int t = 0; t < count; t++)
        species->tiles[t].optional_columns = species->optional_columns;
    return STATUS_OK;
}

void species_empty_tiles(Species *species)
{
    for (int t = 0; t < species->tile_count; t++)
        tile_free(&species->tiles[t]);
}

void species_free(Species *species)
{
    species_empty_tiles(species);
    free(species->tiles);
    free(species->waiting);
    free(species->name);
    free(species->electrons);
    free(species->recipe.ramp_z);
    free(species->recipe.ramp_factor);
    free(species->recipe.profile);
    map_free(&species->recipe.map);
    field_free(&species->density);
    *species = (Species){0};
}

Status species_insert(Species *species, const Tiling *tiling, Particle particle)
{
    int tile = tiling_locate(tiling, &particle.value[POSITION]);
    TilePlace place = tiling_place(tiling, tile);
    return tile_append(&species->tiles[tile], tiling->geometry, &place, &particle);
}

/* The number of particles that lie in the same tile as particle `first`, up to one that does not. */
static int run_length(const ParticleChunk *list, int first, const Tiling *tiling, const TilePlace *place)
{
    double high[AXES] = {0};
    FOR_EACH_AXIS(a, tiling->grid)
        high[a] = place->origin[a] +
                  min_int(tiling->cells[a],
                          tiling->grid->axis[a].cells - tiling->grid->axis[a].start - place->corner[a]);
    for (int p = first + 1; p < list->count; p++)
        FOR_EACH_AXIS(a, tiling->grid)
            if (list->value[POSITION + a][p] < place->origin[a] || list->value[POSITION + a][p] >= high[a])
                return p - first;
    return list->count - first;
}

Status species_insert_chunk(Species *species, const Tiling *tiling, ParticleChunk *list)
{
    for (int first = 0, count; first < list->count; first += count) {
        double position[AXES] = {0};
        FOR_EACH_AXIS(a, tiling->grid)
            position[a] = list->value[POSITION + a][first];
        int tile = tiling_locate(tiling, position);
        FOR_EACH_AXIS(a, tiling->grid)
            list->value[POSITION + a][first] = position[a];
        TilePlace place = tiling_place(tiling, tile);
        count = run_length(list, first, tiling, &place);
        TRY(tile_append_chunk(&species->tiles[tile], tiling->geometry, &place, list, first, count));
    }
    return STATUS_OK;
}

double species_bytes(double particles, const Grid *grid)
{
    const double slack = 1.08;
    return slack * particles * (double)particle_bytes(grid_geometry(grid), 0);
}

int64_t species_count(const Species *species)
{
    int64_t count = 0;
    for (int t = 0; t < species->tile_count; t++)
        count += species->tiles[t].count;
    return count;
}

double species_weight_unit(const Grid *grid)
{
    return critical_density(grid->wavelength) * grid_cell_volume(grid);
}

void species_roll_tiles(Species *species, const Tiling *tiling)
{
    int last = tiling->count[Z] - 1;
    for (Tile *row = species->tiles; row < species->tiles + species->tile_count; row += last + 1) {
        tile_free(&row[0]);
        memmove(row, row + 1, sizeof *row * (size_t)last);
        row[last] = (Tile){.optional_columns = species->optional_columns};
    }
}

ParticleIterator particle_iterator(const Species *species, const Grid *grid)
{
    return (ParticleIterator){.species = species, .tiling = tiling_of(grid), .index = -1};
}

bool particle_iterator_next(ParticleIterator *each)
{
    const Species *species = each->species;
    for (each->index++; each->tile < species->tile_count; each->tile++, each->index = 0) {
        const Tile *tile = &species->tiles[each->tile];
        if (each->index >= tile->count)
            continue;
        if (each->index == 0)
            each->place = tiling_place(&each->tiling, each->tile);
        each->particle = tile_particle(tile, &each->place, each->index);
        return true;
    }
    return false;
}
