/* The boundary between the time step and the hardware that runs it.
 *
 * A grid names a back end, which holds the fields and particles on it and runs every loop over them. No other
 * code asks whether that is the CPU or a GPU. libcore/backend has the two of them. A GPU only queues its
 * work, unless a call here says that it waits. */
#pragma once

#include "libcore/base/real.h"
#include "libcore/base/status.h"

#include <stddef.h>
#include <stdint.h>

struct Banded;
struct CurlComponent;
struct Field;
struct FilterRow;
struct Ghosts;
struct Grid;
struct HaloPairs;
struct Move;
struct Mover;
struct SendBuffer;
struct Species;
struct State;
struct Tile;
struct TilePlace;

/* The first seven are described at field_clear and the like. */
typedef struct {
    void (*clear)(const struct Field *field);
    void (*copy)(const struct Field *to, const struct Field *from);
    void (*add)(const struct Field *to, Real factor, const struct Field *from);
    void (*shift)(const struct Field *field, const struct Field *above);
    void (*contract)(const struct Field *plane, const struct Field *field, const double *weight);
    void (*spread)(const struct Field *field, const struct Field *plane, const double *weight);
    bool (*is_within)(const struct Field *field, Real limit);

    /* Fills the halos along an axis from their images, or folds them onto those, at each point of a face. */
    void (*pair_halos)(const struct Field *face, int axis, const struct HaloPairs *pairs, bool folds);

    /* Between a block and its values, packed in the host's memory. They wait. */
    void (*pack)(Real *values, const struct Field *block);
    void (*unpack)(const struct Field *block, const Real *values, bool adds);

    /* to[(x, y, z) · stride] = from(x, y, z), in single precision. */
    void (*scatter)(float *to, const ptrdiff_t *stride, const struct Field *from);
} FieldLoops;

typedef struct {
    /* out = matrix · in, whose ghosts have arrived. */
    void (*multiply)(const struct Field *out, const struct Banded *matrix, const struct Field *in,
                     const struct Ghosts *ghosts);

    /* A stage of the propagator for three components, whose ghosts are still on their way. */
    void (*advance_curl)(const struct CurlComponent *components, const struct Grid *grid);
} StencilLoops;

typedef struct {
    /* As mover_prepare and particles_advance. */
    Status (*prepare)(struct Mover *mover);
    Status (*advance)(const struct Mover *mover, const struct Move *move);

    /* The particles of this rank. A GPU may still count some that have left. */
    int64_t (*count)(const struct Species *species, const struct Grid *grid);

    /* About the memory that so many take. */
    double (*bytes)(double particles, const struct Grid *grid);

    /* A loader appends particles to the tiles, and then has them adopted. It names each one whose charge
     * the background is to cancel, and gives `adopt` that background again, or else NULL. The CPU deposits in
     * the first call, and a GPU in the second. */
    void (*neutralise)(const struct Field *background, int shape, const struct Tile *tile,
                       const struct TilePlace *place, int index, double factor);
    void (*adopt)(struct Species *species, const struct Grid *grid, int shape,
                  const struct Field *background);

    /* As deposit_on_plane. */
    void (*deposit_on_plane)(const struct Field *plane, const struct Species *species, int species_count,
                             const struct Grid *grid, int shape, const struct FilterRow *row);

    /* As particles_between. It waits. */
    Status (*between)(struct SendBuffer *found, const struct Species *species, const struct Grid *grid,
                      const double *z_range);
} ParticleLoops;

/* A state that a back end has taken for a run. */
typedef struct {
    struct State *state; /* the one to advance; it is the host's own on the CPU */
    struct State *host;
    const struct Backend *backend;
} ResidentState;

/* These are described at resident_create and the like. */
typedef struct {
    Status (*upload)(ResidentState *resident);
    Status (*download)(const ResidentState *resident);
    void (*resume)(const ResidentState *resident);
    void (*release)(ResidentState *resident);
} StateTransfers;

typedef struct Backend {
    const char *name;
    bool is_host; /* its memory is the host's, so that any code may work on its tiles and fields */

    /* As memory_allocate, and free. `copy` is to or from the host, and waits. */
    Status (*allocate)(const struct Backend *backend, void *pointer_address, size_t count, size_t size);
    void (*release)(const struct Backend *backend, void *memory);
    void (*copy)(const struct Backend *backend, void *to, const void *from, size_t bytes);

    /* Fails unless there is room for so many more bytes. The message starts with what needs them. */
    Status (*require)(const struct Backend *backend, const struct Grid *grid, double bytes,
                      const char *subject);

    /* Waits for the work that is queued, and fails if any so far has. */
    void (*wait)(const struct Backend *backend);
    Status (*status)(const struct Backend *backend);

    const FieldLoops *fields;
    const StencilLoops *stencils;
    const ParticleLoops *particles;
    const StateTransfers *state;
    const struct Gpu *gpu; /* the kernels of a GPU */
} Backend;

extern const Backend cpu_backend;

/* That of a grid or a field. One that names none is on the CPU. */
#define BACKEND_OF(holder) ((holder)->backend ? (holder)->backend : &cpu_backend)
