/* One time step of all particles. */
#pragma once

#include "libcore/particles/external.h"
#include "libcore/particles/migrate.h"
#include "libcore/particles/motion.h"
#include "libcore/particles/patch.h"
#include "libcore/particles/process.h"

/* The particles that processes have made for one species of a tile, until they have moved. */
typedef struct {
    Tile tile;
    Triple *detour;
    int capacity; /* of that */
} Newborn;

/* What one thread works with. */
typedef struct ThreadWorkspace {
    Patch patch;
    External external;
    Newborn *newborn; /* by species */
    Real *gathered;   /* for process_gather */
    size_t gathered_capacity;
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
    const Process *processes;
    int process_count;
} Move;

/* For particles whose z counts from `origin`, in cells from zero. */
PushBoost move_boost(const Move *move, const Species *species, const Grid *grid, double origin);

/* Lets the processes act, pushes the momenta to the middle of the move, takes the particles to its end, and
 * adds their current, whose halos remain to be folded. The sums are formed in a fixed order, so the result
 * does not depend on the number of threads. */
Status particles_advance(const Mover *mover, const Move *move);

/* The rest is for processes. */

static inline Tile *process_particles(const ProcessTile *here, int species)
{
    return &here->mover->species[species].tiles[here->tile];
}

/* Upper bounds on the laboratory's |E| and |B| in the tile. */
void process_field_bounds(double *electric, double *magnetic, ProcessTile *here);

/* Points at the fields that the push would gather at each particle of a species. They last until the next
 * call. */
Status process_gather(Real *field[COMPONENTS], ProcessTile *here, int species);

/* Adds a particle whose momentum belongs to the time of the fields, so that its first kick is half as long.
 * Its first move is longer by `displacement`, in the solver's units, as far as the speed of light allows. */
Status process_emit(ProcessTile *here, int species, const Particle *particle, Triple displacement);
