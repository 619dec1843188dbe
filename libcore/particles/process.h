/* Where physics beside the Lorentz force plugs into the step: ionisation, collisions, radiation.
 *
 * A process acts on one tile at a time, just before the push, and may change, add and remove that tile's
 * particles. It uses tile_append and tile_remove, as the window and the walls do. No other thread touches the
 * tile meanwhile, so the result is bit-identical for any number of threads, as long as its random numbers and
 * new ids depend on the particles' ids and the move's number alone. Charge that it adds or removes must sum
 * to zero at each place, or Gauss's law is broken. */
#pragma once

#include "libcore/particles/advance.h"

/* The tile that a process is to act on. */
typedef struct {
    const Mover *mover; /* has the grid and the species */
    const Move *move;   /* has the time, and the fields on the nodes */
    int tile;
    TilePlace place;
} ProcessTile;

typedef struct {
    const char *name; /* for messages */
    Status (*act)(const void *settings, const ProcessTile *here);
    const void *settings;
} Process;

static inline Tile *process_particles(const ProcessTile *here, int species)
{
    return &here->mover->species[species].tiles[here->tile];
}

/* Lets the processes act on every tile, in their order. */
Status processes_act(const Process *processes, int count, const Mover *mover, const Move *move);
