/* The kernels of a GPU for the particles of a species. */
#pragma once

#include "libcore/backend/gpu/kernels.h"
#include "libcore/maxwell/supersample.h"
#include "libcore/particles/motion.h"
#include "libcore/particles/tile.h"

typedef struct Swarm Swarm;

/* This rank's part of the grid, as its particles see it. Places are in cells from its first node. */
typedef struct {
    int dimensions, shape;
    int nodes[AXES];
    double origin[AXES]; /* of that node, in cells from zero */
    int64_t shift;       /* of the window */
    bool wraps[AXES], has_neighbour[AXES][SIDES];
    double wall[AXES][SIDES], exit[AXES][SIDES]; /* where particles reflect or leave; infinite if nowhere */
    Stretch stretch[AXES];                       /* in cells */
} Habitat;

/* The constants of a step, as in a Push. */
typedef struct {
    Real charge, kick, courant[AXES];
    float dither;
    Pusher pusher;
    bool deposits;
    Rows nodes[COMPONENTS], current[AXES];
    FineFields fine; /* gathered from in place of the nodes, if it has data */
} SwarmStep;

/* Where charge goes: factor · weight onto the nodes of a field. With a `count`, that is a plane, and a node z
 * counts with seen[z - first]. */
typedef struct {
    Rows density;
    Real factor;
    int first, count;
    const double *seen;
} SwarmCharge;

enum { SWARM_BATCH = 1 << 16 };

typedef struct SwarmDevice {
    Swarm *(*create)(const Habitat *habitat, int columns, int64_t capacity);
    void (*release)(Swarm *swarm);

    /* It may still count some that have left. After `sort` and a wait, it is exact. */
    int64_t (*count)(const Swarm *swarm);

    /* Room on the host for a batch, and adding what was put there. `charge` may be NULL. */
    Particle *(*stage)(void);
    void (*append)(Swarm *swarm, const Habitat *habitat, int count, const SwarmCharge *charge);

    /* Finds each particle's tile. If ranks share the grid, it waits, and gives up to a batch of those that
     * are another's; it is then to be called until there is less. */
    int (*locate)(Swarm *swarm, const Habitat *habitat, const Particle **leaving);
    void (*sort)(Swarm *swarm);

    /* These three need a sorted swarm. `fetch` waits, and gives a batch. */
    void (*accelerate)(Swarm *swarm, const Habitat *habitat, const SwarmStep *step);
    void (*move)(Swarm *swarm, const Habitat *habitat, const SwarmStep *step);
    const Particle *(*fetch)(const Swarm *swarm, const Habitat *habitat, int64_t first, int count);

    /* Deposits the charge of all particles, or of those past an exit, which it then drops. */
    void (*deposit)(Swarm *swarm, const Habitat *habitat, const SwarmCharge *charge, bool of_lost);

    /* Whether a particle has been found that is not finite, and its tile's corner. */
    bool (*has_blown_up)(const Swarm *swarm, int corner[AXES]);
} SwarmDevice;
