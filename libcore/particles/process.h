/* Where physics beside the Lorentz force plugs into the step: ionisation, collisions, radiation.
 *
 * A process acts on one tile at a time, just before the push, and may change, add and remove that tile's
 * particles. It uses tile_append and tile_remove, as the window and the walls do, and the functions for
 * processes in advance.h. No other thread touches the tile meanwhile, so the result is bit-identical for any
 * number of threads, as long as its random numbers and new ids depend on the particles' ids and the move's
 * number alone. Charge that it adds or removes must sum to zero at each place, or Gauss's law is broken. */
#pragma once

#include "libcore/particles/tiling.h"

/* The tile that a process is to act on. */
typedef struct {
    const struct Mover *mover; /* has the grid and the species */
    const struct Move *move;   /* has the time, and the fields on the nodes */
    int tile;
    TilePlace place;

    /* These are for advance.c. */
    const struct Pass *pass;
    struct ThreadWorkspace *workspace;
    bool has_fields;
} ProcessTile;

typedef struct {
    const char *name; /* for messages */
    Status (*act)(const void *settings, ProcessTile *here);
    const void *settings;
} Process;
