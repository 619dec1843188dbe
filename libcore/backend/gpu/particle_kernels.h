/* The kernels of a GPU for the particles of a species. */
#pragma once

#include "libcore/backend/gpu/kernels.h"
#include "libcore/ionisation/tunnelling.h"
#include "libcore/maxwell/supersample.h"
#include "libcore/particles/motion.h"
#include "libcore/particles/tile.h"

typedef struct GpuParticles GpuParticles;

/* This rank's part of the grid, as its particles see it. Places are in cells from its first node. */
typedef struct {
    int dimensions, shape;
    int nodes[AXES];
    double origin[AXES]; /* of that node, in cells from zero */
    int64_t shift;       /* of the window */
    bool wraps[AXES], has_neighbour[AXES][SIDES];
    double wall[AXES][SIDES], exit[AXES][SIDES]; /* where particles reflect or leave; infinite if nowhere */
    Stretch stretch[AXES];                       /* in cells */
} Subdomain;

/* The constants of a step, as in a Push. */
typedef struct {
    Real charge, kick, courant[AXES];
    float dither;
    Pusher pusher;
    PushBoost boost;
    bool deposits;
    Rows nodes[COMPONENTS], current[AXES];
    FineFields fine; /* gathered from in place of the nodes, if it has data */
} GpuPush;

/* Where charge goes: factor · weight, times any charge state, onto the nodes of a field. With a `count`, that
 * is a plane, and a node z counts with seen[z - first]. */
typedef struct {
    Rows density;
    Real factor;
    int first, count;
    const double *seen;
} GpuDeposit;

/* A move, as ions see it. */
typedef struct {
    PushBoost boost;
    double dt; /* in the solver's units */
    int64_t number;
} GpuExposure;

enum { TRANSFER_BATCH = 1 << 16 };

/* What the optional columns of a set of particles start with. Newborn ones have three for their detour. */
typedef enum { NOTHING_SPECIAL, CHARGE_STATES, DETOURS } OptionalUse;
enum { DETOUR = COLUMNS };

typedef struct ParticleKernels {
    GpuParticles *(*create)(const Subdomain *subdomain, int columns, OptionalUse use, int64_t capacity);
    void (*release)(GpuParticles *particles);

    /* It may still count some that have left. After `sort` and a wait, it is exact. */
    int64_t (*count)(const GpuParticles *particles);

    /* Room on the host for a batch, and adding what was put there. `charge` may be NULL. */
    Particle *(*stage)(void);
    void (*append)(GpuParticles *particles, const Subdomain *subdomain, int count, const GpuDeposit *charge);

    /* Finds each particle's tile. If ranks share the grid, it waits, and gives up to a batch of those that
     * are another's; it is then to be called until there is less. */
    int (*locate)(GpuParticles *particles, const Subdomain *subdomain, const Particle **leaving);
    void (*sort)(GpuParticles *particles);

    /* Those that processes have made for this species, until they have moved. They then join it by
     * `take_all`. */
    GpuParticles *(*newborn)(GpuParticles *particles);
    void (*take_all)(GpuParticles *particles, GpuParticles *other);

    /* These four need sorted particles. `gather` only keeps their fields. `fetch` waits, and gives a batch.
     */
    void (*gather)(GpuParticles *particles, const Subdomain *subdomain, const GpuPush *step);
    void (*accelerate)(GpuParticles *particles, const Subdomain *subdomain, const GpuPush *step);
    void (*move)(GpuParticles *particles, const Subdomain *subdomain, const GpuPush *step);
    const Particle *(*fetch)(const GpuParticles *particles, const Subdomain *subdomain, int64_t first,
                             int count);

    /* After `gather`: raises the charge states. It waits, and counts the electrons that each level has freed.
     * `emit` then adds the `count` of them that go to a species to its newborn. */
    void (*ionise)(GpuParticles *ions, const Subdomain *subdomain, const Ionisable *kind,
                   const GpuExposure *move, int freed[HEAVIEST_ELEMENT]);
    void (*emit)(GpuParticles *newborn, int count, int species, const GpuParticles *ions,
                 const Subdomain *subdomain, const Ionisable *kind, const GpuExposure *move);

    /* Waits, and gives a batch of those in a range of z, in cells from zero. It looks at the slots from
     * `*next` on, as far as the batch allows, and leaves there where to go on, or 0 at their end. */
    int (*between)(const GpuParticles *particles, const Subdomain *subdomain, const double *z_range,
                   int *next, const Particle **found);

    /* Deposits the charge of all particles, or of those past an exit, which it then drops. */
    void (*deposit)(GpuParticles *particles, const Subdomain *subdomain, const GpuDeposit *charge,
                    bool of_lost);

    /* Whether a particle has been found that is not finite, and its tile's corner. */
    bool (*has_blown_up)(const GpuParticles *particles, int corner[AXES]);
} ParticleKernels;
