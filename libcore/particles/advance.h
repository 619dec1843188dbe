/* One time step of all particles. */
#pragma once

#include "libcore/particles/migrate.h"
#include "libcore/particles/patch.h"

typedef struct {
    const Grid *grid;
    Species *species;
    int species_count, shape;
    const Field *background;
    Patch *patches; /* one per thread */
    int patch_count;
    Outbox *outboxes; /* one per species and tile */
    size_t outbox_count;
} Mover;

/* The arguments must outlive it. */
Status mover_create(Mover *mover, const Grid *grid, Species *species, int species_count, int shape,
                    const Field *background);
void mover_free(Mover *mover);

/* Pushes the momenta to the middle of a step of `dt` seconds with the six fields on the nodes, moves the
 * particles to its end, and adds their current, whose halos remain to be folded. The sums are formed in a
 * fixed order, so the result does not depend on the number of threads. */
Status particles_advance(const Mover *mover, const Field *nodes, const Field *current, double dt, bool sort);
