/* The kernels of a GPU, as a module provides them: libcore/backend/cuda. They know nothing of the rest of the
 * library. A call only queues its work, unless it says that it waits. */
#pragma once

#include "libcore/grid/bricks.h"
#include "libcore/parallel/halo_exchange.h"

/* factor · matrix · in, and what absorbing layers make of it. */
typedef struct {
    int axis, first, width, rows;
    int start;           /* the row of the first point that this rank holds */
    const Real *weights; /* diagonal by diagonal */
    Real factor;
    Rows in, ghost[SIDES];
    int points, depth[SIDES]; /* along the axis: of `in`, and of its ghosts */
    bool wraps;

    int layer[SIDES];
    const Real *gain, *loss;
    Rows memory_out, memory_base, memory_in;
} StencilTerm;

/* out = base + step · (terms - source · current). Rows without data count as 0. */
typedef struct {
    Rows out, base, current;
    int size[AXES], terms;
    Real step, source;
    StencilTerm term[2];
} StencilSum;

typedef struct Gpu {
    const char *name;

    /* The first call that failed, or NULL. Those after it do nothing. */
    const char *(*fault)(void);
    void (*wait)(void);
    double (*free_bytes)(void);
    void *(*allocate)(size_t bytes); /* zeros, or NULL */
    void (*release)(void *memory);
    void (*copy)(void *to, const void *from, size_t bytes); /* to or from the host; it waits */

    /* to = factor · from, plus what it had if `adds`. */
    void (*combine)(Rows to, bool adds, Real factor, Rows from, const int size[AXES]);

    /* Between a block and its values packed on the host. They wait. */
    void (*pack)(Real *values, Rows block, const int size[AXES]);
    void (*unpack)(Rows block, bool adds, const Real *values, const int size[AXES]);

    /* As field_shift, field_contract and field_spread. */
    void (*shift)(Rows field, Rows above, const int size[AXES]);
    void (*contract)(Rows plane, Rows field, const double *weight, const int size[AXES]);
    void (*spread)(Rows field, Rows plane, const double *weight, const int size[AXES]);

    /* Fills or folds the halos from each point of a face. */
    void (*pair_halos)(Rows face, const int size[AXES], const HaloPairs *pairs, bool folds);
    void (*sum)(const StencilSum *sum);

    /* to[(x, y, z) · stride] = from(x, y, z), in single precision. */
    void (*scatter)(float *to, const ptrdiff_t stride[AXES], Rows from, const int size[AXES]);

    /* A magnitude above the limit, or a NaN, raises the alarm once the device gets to it. */
    void (*watch)(Rows field, const int size[AXES], Real limit);
    bool (*is_alarmed)(void);

    const struct ParticleKernels *particles;
} Gpu;

/* The entry point of the module. Ranks on one machine take its GPUs in turn. Returns NULL, or why there is
 * none. */
typedef const char *GpuOpen(const Gpu **device, int turn);
