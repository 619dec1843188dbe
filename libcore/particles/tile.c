#include "libcore/particles/tile.h"

#include "libcore/base/memory.h"
#include "libcore/particles/motion.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define UNROLL_COLUMNS _Pragma("GCC unroll 16")

const char *const column_names[] = {"x", "y", "z", "ux", "uy", "uz", "w", NULL};

enum { MAX_ARRAYS = MAX_COLUMNS + 2 };

/* Lists the arrays of a tile but the ids. An entry of each has the size of a Real. */
static int list_arrays(char *array[MAX_ARRAYS], const Tile *tile)
{
    int count = 0;
    for (int c = 0; c < MAX_COLUMNS; c++)
        if (tile->column[c])
            array[count++] = (char *)tile->column[c];
    if (HAS_GUARD_BITS && count) {
        array[count++] = (char *)tile->position_guards;
        array[count++] = (char *)tile->momentum_guards;
    }
    return count;
}

size_t particle_bytes(Geometry geometry, int optional_columns)
{
    return sizeof(int64_t) +
           sizeof(Real) *
               (size_t)(COLUMNS - !has_axis(geometry, X) - !has_axis(geometry, Y) + optional_columns) +
           (HAS_GUARD_BITS ? 2 * sizeof(Guards) : 0);
}

Status tile_reserve(Tile *tile, Geometry geometry, int64_t capacity)
{
    if (capacity <= tile->capacity)
        return STATUS_OK;
    REQUIRE(capacity < INT_MAX / 2, "more than 1e9 particles have gathered in one tile");
    /* An odd number of cache lines keeps the columns in different cache sets. */
    enum { LINE = CACHE_LINE / sizeof(Real) };
    Tile grown = {.count = tile->count,
                  .capacity = (((int)capacity + LINE - 1) / LINE | 1) * LINE,
                  .optional_columns = tile->optional_columns};
    TRY(memory_reserve(&grown.id, (size_t)grown.capacity, particle_bytes(geometry, tile->optional_columns)));

    Real *next = (Real *)(grown.id + grown.capacity);
    for (int c = 0; c < COLUMNS + tile->optional_columns; c++)
        if (c >= MOMENTUM || has_axis(geometry, c)) {
            grown.column[c] = next;
            next += grown.capacity;
        }
    if (HAS_GUARD_BITS) {
        grown.position_guards = (Guards *)next;
        grown.momentum_guards = grown.position_guards + grown.capacity;
    }
    char *from[MAX_ARRAYS], *to[MAX_ARRAYS];
    list_arrays(to, &grown);
    for (int n = list_arrays(from, tile) - 1; n >= 0; n--)
        memcpy(to[n], from[n], sizeof(Real) * (size_t)tile->count);
    if (tile->count)
        memcpy(grown.id, tile->id, sizeof(int64_t) * (size_t)tile->count);
    tile_free(tile);
    *tile = grown;
    return STATUS_OK;
}

void tile_free(Tile *tile)
{
    free(tile->id);
    *tile = (Tile){.optional_columns = tile->optional_columns};
}

static Status make_room(Tile *tile, Geometry geometry, int more)
{
    int64_t needed = (int64_t)tile->count + more;
    return needed <= tile->capacity ? STATUS_OK : tile_reserve(tile, geometry, needed + needed / 12 + 32);
}

/* Entry p of column c, with its guard bits. A position is in cells from zero. */
INLINE double value_of(const Tile *tile, const TilePlace *place, int c, int p)
{
    if (c < MOMENTUM)
        return position_joined(guarded_load(tile->column[c], tile->position_guards, c, p), place->format[c]) +
               place->origin[c];
    return c < WEIGHT ? momentum_joined(guarded_load(tile->column[c], tile->momentum_guards, c - MOMENTUM, p))
                      : tile->column[c][p];
}

INLINE void set_value(Tile *tile, Geometry geometry, const TilePlace *place, int c, int p, double value)
{
    if (c < MOMENTUM) {
        Guarded position =
            position_split(value - place->origin[c], place->format[c], tile_cells(geometry, c));
        guarded_store(tile->column[c], tile->position_guards, c, p, storable(position, place->origin[c]));
    } else if (c < WEIGHT) {
        guarded_store(tile->column[c], tile->momentum_guards, c - MOMENTUM, p, momentum_split(value, 0.5F));
    } else {
        tile->column[c][p] = (Real)value;
    }
}

Status tile_append(Tile *tile, Geometry geometry, const TilePlace *place, const Particle *particle)
{
    TRY(make_room(tile, geometry, 1));
    int index = tile->count++;
    UNROLL_COLUMNS
    for (int c = 0; c < MAX_COLUMNS; c++)
        if (tile->column[c])
            set_value(tile, geometry, place, c, index, particle->value[c]);
    tile->id[index] = particle->id;
    return STATUS_OK;
}

Status tile_append_chunk(Tile *tile, Geometry geometry, const TilePlace *place, const ParticleChunk *list,
                         int from, int count)
{
    TRY(make_room(tile, geometry, count));
    Tile own = *tile; /* copies, which the stores cannot change, let the loops be vectorised */
    const TilePlace own_place = *place;
    UNROLL_COLUMNS
    for (int c = 0; c < MAX_COLUMNS; c++)
        for (int p = 0, listed = own.column[c] ? count : 0; p < listed; p++)
            set_value(&own, geometry, &own_place, c, own.count + p, list->value[c][from + p]);
    memcpy(tile->id + tile->count, list->id + from, sizeof(int64_t) * (size_t)count);
    tile->count += count;
    return STATUS_OK;
}

void tile_copy_to_chunk(ParticleChunk *list, const Tile *tile, const TilePlace *place, int from, int count)
{
    UNROLL_COLUMNS
    for (int c = 0; c < MAX_COLUMNS; c++) {
        double *restrict value = list->value[c] + list->count;
        for (int p = 0, listed = tile->column[c] ? count : 0; p < listed; p++)
            value[p] = value_of(tile, place, c, from + p);
    }
    memcpy(list->id + list->count, tile->id + from, sizeof(int64_t) * (size_t)count);
    list->count += count;
}

Particle tile_particle(const Tile *tile, const TilePlace *place, int index)
{
    Particle particle = {.id = tile->id[index]};
    UNROLL_COLUMNS
    for (int c = 0; c < MAX_COLUMNS; c++)
        if (tile->column[c])
            particle.value[c] = value_of(tile, place, c, index);
    return particle;
}

Status tile_take_all(Tile *tile, Geometry geometry, Tile *other)
{
    TRY(make_room(tile, geometry, other->count));
    char *from[MAX_ARRAYS], *to[MAX_ARRAYS];
    list_arrays(to, tile);
    for (int n = list_arrays(from, other) - 1; n >= 0; n--)
        memcpy(to[n] + sizeof(Real) * (size_t)tile->count, from[n], sizeof(Real) * (size_t)other->count);
    memcpy(tile->id + tile->count, other->id, sizeof(int64_t) * (size_t)other->count);
    tile->count += other->count;
    other->count = 0;
    return STATUS_OK;
}

void tile_remove(Tile *tile, int index)
{
    int last = --tile->count;
    for (int c = 0; c < MAX_COLUMNS; c++)
        if (tile->column[c])
            tile->column[c][index] = tile->column[c][last];
    if (HAS_GUARD_BITS) {
        tile->position_guards[index] = tile->position_guards[last];
        tile->momentum_guards[index] = tile->momentum_guards[last];
    }
    tile->id[index] = tile->id[last];
}

/* A counting sort: where each particle is to go. */
static Status rank_by_cell(int *rank, const Tile *tile, Geometry geometry)
{
    int cells = 1;
    for (int a = 0; a < AXES; a++) {
        int across = tile_cells(geometry, a);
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

Status tile_sort(Tile *tile, Geometry geometry)
{
    OWNED int *rank = NULL;
    OWNED int64_t *spare = NULL;
    TRY(ALLOCATE(rank, tile->count));
    TRY(RESIZE(spare, tile->count));
    TRY(rank_by_cell(rank, tile, geometry));
    char *array[MAX_ARRAYS];
    for (int n = list_arrays(array, tile) - 1; n >= 0; n--)
        permute(array[n], spare, rank, tile->count, sizeof(Real));
    permute(tile->id, spare, rank, tile->count, sizeof(int64_t));
    return STATUS_OK;
}
