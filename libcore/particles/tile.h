/* The particles of one species in one tile, a column per quantity. */
#pragma once

#include "libcore/base/cpu.h"
#include "libcore/particles/tiling.h"

/* Positions are in cells from the tile's corner, so their precision does not fade as the window travels. A
 * weight is the density, in nc, that the particle gives to one cell, or in a cylinder to a ring of
 * the volume grid_cell_volume. */
enum { POSITION = 0, MOMENTUM = AXES, WEIGHT = 2 * AXES, COLUMNS };

extern const char *const column_names[];

/* A species may have a few more columns after those, for what a process keeps with each particle. */
enum { MAX_OPTIONAL_COLUMNS = 4, MAX_COLUMNS = COLUMNS + MAX_OPTIONAL_COLUMNS };

typedef struct Tile {
    int count, capacity;
    int optional_columns;
    int64_t *id;               /* also the start of the one block that holds all columns */
    Real *column[MAX_COLUMNS]; /* NULL for the position on an absent axis, and past the last column */
    Guards *position_guards, *momentum_guards; /* in single precision */
} Tile;

/* A particle outside a tile: the same columns, but with positions in cells from zero. */
typedef struct {
    double value[MAX_COLUMNS];
    int64_t id;
} Particle;

/* Many of those, a column at a time. */
enum { CHUNK_CAPACITY = 1 << 16 };

typedef struct {
    double value[MAX_COLUMNS][CHUNK_CAPACITY];
    int64_t id[CHUNK_CAPACITY];
    int count;
} ParticleChunk;

/* The memory that a tile takes for each particle. */
size_t particle_bytes(Geometry geometry, int optional_columns);

/* Makes room for `capacity` particles in all. */
Status tile_reserve(Tile *tile, Geometry geometry, int64_t capacity);

/* Leaves it empty, and ready for particles with the same columns. */
void tile_free(Tile *tile);

Status tile_append(Tile *tile, Geometry geometry, const TilePlace *place, const Particle *particle);
Particle tile_particle(const Tile *tile, const TilePlace *place, int index);

/* Each appends `count` particles of its source, starting at `from`. */
Status tile_append_chunk(Tile *tile, Geometry geometry, const TilePlace *place, const ParticleChunk *list,
                         int from, int count);
void tile_copy_to_chunk(ParticleChunk *list, const Tile *tile, const TilePlace *place, int from, int count);

/* Moves all particles of another tile with the same place and columns to its end. */
Status tile_take_all(Tile *tile, Geometry geometry, Tile *other);

/* Moves the last particle into the place of this one. */
void tile_remove(Tile *tile, int index);

/* Orders the particles by cell, so that neighbours in memory share their nodes. */
Status tile_sort(Tile *tile, Geometry geometry);

/* Whether a particle lies in a range of positions, LOW included and HIGH not. */
INLINE bool tile_within(const Tile *tile, int index, const Real range[AXES][SIDES])
{
    bool inside = true;
    UNROLL
    for (int a = 0; a < AXES; a++)
        if (tile->column[POSITION + a]) {
            Real position = tile->column[POSITION + a][index];
            inside &= (position >= range[a][LOW]) & (position < range[a][HIGH]);
        }
    return inside;
}

/* The last particle before `end` that does not, or -1. */
typedef int TileScan(const Tile *tile, int end, const Real range[AXES][SIDES]);
DECLARE_KERNEL(TileScan, tile_last_outside);
