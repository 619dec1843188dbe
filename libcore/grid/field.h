/* One scalar on a grid, or on this rank's part of it. z varies fastest, and every row starts on a cache line.
 */
#pragma once

#include "libcore/base/real.h"
#include "libcore/grid/grid.h"

#include <stddef.h>

/* A kernel may read this many values past either end of a row, to multiply them by zero or drop them. */
enum { FIELD_OVERREACH = 384 };

/* Bit a is set where a quantity lies on the half points of axis a. Along θ it only marks Eθ, Br and Bz, which
 * make up the TE waves and have their own matrices along r. */
typedef unsigned Stagger;
enum { ON_NODES = 0 };

static inline bool is_half(Stagger stagger, int axis)
{
    return stagger >> axis & 1U;
}

typedef struct Field {
    Real *data; /* the point (0, 0, 0); the halos have indices below 0 and from `size` up */
    int size[AXES], halo[AXES];
    ptrdiff_t stride[AXES];
    Stagger stagger;
    Real *memory;           /* NULL in a view */
    const Backend *backend; /* see BACKEND_OF */
} Field;

/* Loops over the indices `at` of a block of `size` points, z fastest. */
#define FOR_EACH_POINT(at, size) for (int at[AXES] = {0}; (at)[X] < (size)[X]; point_advance(at, size))

static inline void point_advance(int at[AXES], const int size[AXES])
{
    for (int a = Z; ++at[a] == size[a] && a > X; a--)
        at[a] = 0;
}

static inline Real *field_at(const Field *field, const int at[AXES])
{
    return field->data + at[X] * field->stride[X] + at[Y] * field->stride[Y] + at[Z];
}

static inline Real *field_row(const Field *field, int x, int y)
{
    return field->data + x * field->stride[X] + y * field->stride[Y];
}

static inline size_t field_points(const Field *field)
{
    return (size_t)field->size[X] * (size_t)field->size[Y] * (size_t)field->size[Z];
}

/* A field of zeros, with room for any other staggering. */
Status field_create(Field *field, const Grid *grid, Stagger stagger);

/* About the memory that such a field takes. */
double field_bytes(const Grid *grid);

/* A block of zeros without halos, on the CPU or on another back end. */
Status field_create_block(Field *field, const int size[AXES]);
Status field_create_block_on(Field *field, const int size[AXES], const Backend *backend);

/* A copy of a field, if it has data, on a back end. field_refresh brings such a copy up to date. */
Status field_mirror(Field *copy, const Field *field, const Backend *backend);
void field_refresh(const Field *copy, const Field *field);

/* A view of the points from `from` up to `to` along an axis. */
Field field_part(const Field *field, int axis, int from, int to);

/* Zeros with the layout of another field, but so many points along one axis. */
Status field_create_like(Field *field, const Field *model, int axis, int points);

/* The memory of `field`, seen with another staggering. */
Field field_view(const Field *field, const Grid *grid, Stagger stagger);

void field_free(Field *field);

/* Zeroes the points and the halos. */
void field_clear(const Field *field);

void field_copy(const Field *to, const Field *from);

/* to += factor · from */
void field_add(const Field *to, Real factor, const Field *from);

/* Between a plane, which is one point thick in z, and a field with a weight for each z:
 * plane += Σ weight · field, and field += weight · plane. */
void field_contract(const Field *plane, const Field *field, const double *weight);
void field_spread(const Field *field, const Field *plane, const double *weight);

void field_scale(const Field *field, Real factor);

/* Whether no magnitude is above the limit, or NaN. It is much quicker than the peak. A GPU does not wait
 * for the answer, but tells whether any field has failed so far. */
bool field_is_within(const Field *field, Real limit);

/* The largest magnitude; NaN if any value is. */
double field_peak(const Field *field);

/* Moves the values one cell down z. At the top comes the plane `above`, or zeros if that is NULL. */
void field_shift(const Field *field, const Field *above);

/* The volume of a point's cell inside the absorbing layers, over that of an unstretched cell. */
double field_share(const Field *field, const Grid *grid, const int at[AXES]);

/* Whether a point lies on a wall, or on the axis of a cylinder, where a component of this staggering must
 * vanish. */
bool field_vanishes(const Field *field, const Grid *grid, const int at[AXES]);

/* In m. */
double field_position(const Field *field, const Grid *grid, int axis, int index);
