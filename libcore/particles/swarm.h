/* A species whose grid is on a GPU. Its tiles are then only where particles wait on their way there or back.
 */
#pragma once

#include "libcore/particles/advance.h"

/* Moves the particles to the device, and releases that memory again. */
Status swarm_create(Species *species, const Grid *grid, int shape);
void swarm_free(Species *species, const Grid *grid);

/* About the bytes on the device for so many particles. */
double swarm_bytes(double particles, const Grid *grid);

/* The particles of this rank, wherever they are. On a device, it may still count some that have left. */
int64_t species_held(const Species *species, const Grid *grid);

/* Moves what has been put in the tiles. If there is a `background`, it gets the opposite charge. */
void swarm_take(Species *species, const Grid *grid, int shape, const Field *background);

/* Copies the particles into the tiles, which must be emptied before the next step. */
Status swarm_fetch(Species *species, const Grid *grid, int shape);
void species_empty_tiles(Species *species);

/* As particles_advance. */
Status swarms_advance(const Mover *mover, const Move *move);

/* Adds the charge to a plane, with node z of this rank counting seen[z - first]. */
void swarm_deposit_plane(const Field *plane, const Species *species, const Grid *grid, int shape, int first,
                         int count, const double *seen);
