/* A GPU that holds fields. A grid that names one has all its fields there, and the functions of a time step
 * then pass their loops on to it. These calls only queue their work, unless they say that they wait. */
#pragma once

#include "libcore/grid/bricks.h"

/* The halo points of one axis whose images this rank holds, as offsets from index 0, with those images. */
typedef struct {
    int count;
    ptrdiff_t halo[SIDES * PARTICLE_HALO], inside[SIDES * PARTICLE_HALO];
    Real sign[SIDES * PARTICLE_HALO];
} HaloPairs;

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
} DeviceTerm;

/* out = base + step · (terms - source · current). Rows without data count as 0. */
typedef struct {
    Rows out, base, current;
    int size[AXES], terms;
    Real step, source;
    DeviceTerm term[2];
} DeviceSum;

typedef struct Device {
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
    void (*sum)(const DeviceSum *sum);

    /* to[(x, y, z) · stride] = from(x, y, z), in single precision. */
    void (*scatter)(float *to, const ptrdiff_t stride[AXES], Rows from, const int size[AXES]);

    /* A magnitude above the limit, or a NaN, raises the alarm once the device gets to it. */
    void (*watch)(Rows field, const int size[AXES], Real limit);
    bool (*is_alarmed)(void);

    const struct SwarmDevice *particles;
} Device;

/* The entry point of the module. Ranks on one machine take its GPUs in turn. Returns NULL, or why there is
 * none. */
typedef const char *DeviceOpen(const Device **device, int turn);

/* Zeros on a device, or on the host if that is NULL. */
Status device_allocate(void *pointer_address, const Device *device, size_t count, size_t size);
void device_release(void *memory, const Device *device);

/* A copy there of memory on the host. */
Status device_mirror(void *pointer_address, const Device *device, const void *memory, size_t bytes);

/* Fails if a call has. */
Status device_status(const Device *device);

/* Fails unless it has so many bytes free. */
Status device_require(const Device *device, double bytes, const char *subject);

static inline Rows field_rows(const Field *field)
{
    Rows rows = {field ? field->data : NULL, {field ? field->stride[X] : 0, field ? field->stride[Y] : 0}};
    return rows;
}
