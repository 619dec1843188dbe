#include "libcore/particles/tile.h"

#include "libcore/base/memory.h"
#include "libcore/particles/motion.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

const char *const column_names[] = {"x", "y", "z", "ux", "uy", "uz", "w", NULL};

Status tile_reserve(Tile *tile, int dimensions, int64_t capacity)
{
    if (capacity <= tile->capacity)
        return STATUS_OK;
    REQUIRE(capacity < INT_MAX / 2, "more than 1e9 particles have gathered in one tile");
    /* An odd number of cache lines keeps the columns in different cache sets. */
    enum { LINE = CACHE_LINE / sizeof(Real) };
    Tile grown = {.count = tile->count, .capacity = (((int)capacity + LINE - 1) / LINE | 1) * LINE};
    size_t columns = (size_t)COLUMNS - AXES + (size_t)dimensions;
    TRY(memory_reserve(&grown.id, (size_t)grown.capacity, sizeof(int64_t) + columns * sizeof(Real)));

    Real *next = (Real *)(grown.id + grown.capacity);
    for (int c = 0; c < COLUMNS; c++) {
        if (c < MOMENTUM && !has_axis(dimensions, c))
            continue;
        grown.column[c] = next;
        next += grown.capacity;
        if (tile->count)
            memcpy(grown.column[c], tile->column[c], sizeof(Real) * (size_t)tile->count);
    }
    if (tile->count)
        memcpy(grown.id, tile->id, sizeof(int64_t) * (size_t)tile->count);
    tile_free(tile);
    *tile = grown;
    return STATUS_OK;
}

void tile_free(Tile *tile)
{
    free(tile->id);
    *tile = (Tile){0};
}

static Status make_room(Tile *tile, int dimensions, int more)
{
    int64_t needed = (int64_t)tile->count + more;
    return needed <= tile->capacity ? STATUS_OK : tile_reserve(tile, dimensions, needed + needed / 12 + 32);
}

/* Single precision could round a position up onto the tile's edge. */
INLINE Real position_in_tile(double position, double origin, Real cells)
{
    Real rounded = (Real)(position - origin), highest = cells * (1 - REAL_EPSILON / 2);
    return storable(rounded < highest ? rounded : highest, origin);
}

Status tile_append(Tile *tile, int dimensions, const TilePlace *place, const Particle *particle)
{
    TRY(make_room(tile, dimensions, 1));
    int index = tile->count++;
    for (int a = 0; a < AXES; a++)
        if (tile->column[POSITION + a])
            tile->column[POSITION + a][index] = position_in_tile(
                particle->value[POSITION + a], place->origin[a], (Real)tile_cells(dimensions, a));
    for (int c = MOMENTUM; c < COLUMNS; c++)
        tile->column[c][index] = (Real)particle->value[c];
    tile->id[index] = particle->id;
    return STATUS_OK;
}

Status tile_append_roster(Tile *tile, int dimensions, const TilePlace *place, const Roster *list, int from,
                          int count)
{
    TRY(make_room(tile, dimensions, count));
    for (int c = 0; c < COLUMNS; c++) {
        if (!tile->column[c])
            continue;
        Real *restrict column = tile->column[c] + tile->count, cells = (Real)tile_cells(dimensions, c % AXES);
        const double *value = list->value[c] + from, origin = place->origin[c % AXES];
        for (int p = 0; p < count; p++)
            column[p] = c < MOMENTUM ? position_in_tile(value[p], origin, cells) : (Real)value[p];
    }
    memcpy(tile->id + tile->count, list->id + from, sizeof(int64_t) * (size_t)count);
    tile->count += count;
    return STATUS_OK;
}

void tile_enrol(Roster *list, const Tile *tile, const TilePlace *place, int from, int count)
{
    for (int c = 0; c < COLUMNS; c++) {
        double *restrict value = list->value[c] + list->count, origin = c < MOMENTUM ? place->origin[c] : 0;
        for (int p = 0, listed = tile->column[c] ? count : 0; p < listed; p++)
            value[p] = tile->column[c][from + p] + origin;
    }
    memcpy(list->id + list->count, tile->id + from, sizeof(int64_t) * (size_t)count);
    list->count += count;
}

Particle tile_particle(const Tile *tile, const TilePlace *place, int index)
{
    Particle particle = {.id = tile->id[index]};
    for (int c = 0; c < COLUMNS; c++)
        if (tile->column[c])
            particle.value[c] = tile->column[c][index] + (c < MOMENTUM ? place->origin[c] : 0);
    return particle;
}

void tile_remove(Tile *tile, int index)
{
    int last = --tile->count;
    for (int c = 0; c < COLUMNS; c++)
        if (tile->column[c])
            tile->column[c][index] = tile->column[c][last];
    tile->id[index] = tile->id[last];
}

/* A counting sort: where each particle is to go. */
static Status rank_by_cell(int *rank, const Tile *tile, int dimensions)
{
    int cells = 1;
    for (int a = 0; a < AXES; a++) {
        int across = tile_cells(dimensions, a);
        cells *= across;
        for (int p = 0; tile->column[POSITION + a] && p < tile->count; p++)
            rank[p] = rank[p] * across + min_int((int)tile->column[POSITION + a][p], across - 1);
    }
    OWNED int *next = NULL;
    TRY(ALLOCATE(next, cells + 1));
    for (int p = 0; p < tile->count; p++)
        next[rank[p] + 1]++;
    for (int cell = 1; cell < cells; cell++)
        next[cell] += next[cell - 1];
    for (int p = 0; p < tile->count; p++)
        rank[p] = next[rank[p]]++;
    return STATUS_OK;
}

INLINE void permute(void *column, void *spare, const int *rank, int count, size_t size)
{
    memcpy(spare, column, size * (size_t)count);
    for (int p = 0; p < count; p++)
        memcpy((char *)column + size * (size_t)rank[p], (char *)spare + size * (size_t)p, size);
}

Status tile_sort(Tile *tile, int dimensions)
{
    OWNED int *rank = NULL;
    OWNED int64_t *spare = NULL;
    TRY(ALLOCATE(rank, tile->count));
    TRY(RESIZE(spare, tile->count));
    TRY(rank_by_cell(rank, tile, dimensions));
    for (int c = 0; c < COLUMNS; c++)
        if (tile->column[c])
            permute(tile->column[c], spare, rank, tile->count, sizeof(Real));
    permute(tile->id, spare, rank, tile->count, sizeof(int64_t));
    return STATUS_OK;
}
