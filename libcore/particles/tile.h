/* The particles of one species in one tile, a column per quantity. */
#pragma once

#include "libcore/particles/tiling.h"

/* Positions are in cells from the tile's corner, so their precision does not fade as the window travels. A
 * weight is the density, in nc, that the particle gives to one cell. */
enum { POSITION = 0, MOMENTUM = AXES, WEIGHT = 2 * AXES, COLUMNS };

extern const char *const column_names[];

typedef struct {
    int count, capacity;
    int64_t *id;           /* also the start of the one block that holds all columns */
    Real *column[COLUMNS]; /* NULL for the position on an absent axis */
} Tile;

/* A particle outside a tile: the same columns, but with positions in cells from zero. */
typedef struct {
    double value[COLUMNS];
    int64_t id;
} Particle;

/* Makes room for `capacity` particles in all. */
Status tile_reserve(Tile *tile, int dimensions, int64_t capacity);
void tile_free(Tile *tile);

Status tile_append(Tile *tile, int dimensions, const TilePlace *place, const Particle *particle);
Particle tile_particle(const Tile *tile, const TilePlace *place, int index);

/* Moves the last particle into the place of this one. */
void tile_remove(Tile *tile, int index);

/* Orders the particles by cell, so that neighbours in memory share their nodes. */
Status tile_sort(Tile *tile, int dimensions);
