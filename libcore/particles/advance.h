/* One time step of all particles. */
#pragma once

#include "libcore/particles/external.h"
#include "libcore/particles/migrate.h"
#include "libcore/particles/motion.h"
#include "libcore/particles/patch.h"

/* What one thread works with. */
typedef struct {
    Patch patch;
    External external;
} ThreadWorkspace;

typedef struct Mover {
    const Grid *grid;
    Species *species;
    int species_count;
    const Scheme *scheme;
    Pusher pusher;
    char *const *external; /* a formula or NULL for each component */
    const Field *background;

    /* Made by mover_prepare. */
    ThreadWorkspace *workspaces;
    int workspace_count;
    SendBuffer *send_buffers; /* one per species and tile */
    size_t send_buffer_count;
    bool *done; /* by tile, during a move */
} Mover;

/* Completes a mover whose first part is set. What that points to must outlive it. */
Status mover_prepare(Mover *mover);
void mover_free(Mover *mover);

typedef struct Move {
    const Field *nodes;     /* the six fields, or */
    const FineFields *fine; /* these, if the scheme supersamples */
    const Field *current;
    double time, dt; /* s */
    bool sort;
    int64_t number; /* of this move, since the state began */
} Move;

/* For particles whose z counts from `origin`, in cells from zero. */
PushBoost move_boost(const Move *move, const Grid *grid, double origin);

/* Pushes the momenta to the middle of the move, takes the particles to its end, and adds their current, whose
 * halos remain to be folded. The sums are formed in a fixed order, so the result does not depend on the
 * number of threads. */
Status particles_advance(const Mover *mover, const Move *move);
