/* Cuts a block of points into bricks, which are a few rows thick and long in z: the units of work of the
 * field kernels. */
#pragma once

#include "libcore/base/threads.h"
#include "libcore/grid/field.h"

/* The most that a brick measures along x, y and z, and in a plane of x. Neighbouring rows share most of their
 * inputs. A brick starts on a whole vector at every level. */
enum { BRICK_ROWS = 4, BRICK_DEPTH = 16, BRICK_LENGTH = 512, BRICK_AREA = 4096, BRICK_ALIGNMENT = 16 };

typedef struct {
    int at[AXES], size[AXES];
} Brick;

/* Where a brick lies in an array. */
typedef struct {
    Real *data;
    ptrdiff_t stride[2];
} Rows;

/* Below this size, waking the threads costs more than they save. */
static inline bool worth_threads(const int size[AXES])
{
    return (int64_t)size[X] * size[Y] * size[Z] >= 4096;
}

/* The part of a brick that lies from `from` up to `to` along an axis. */
static inline Brick brick_part(Brick brick, int axis, int from, int to)
{
    int end = min_int(brick.at[axis] + brick.size[axis], to);
    brick.at[axis] = max_int(brick.at[axis], from);
    brick.size[axis] = end - brick.at[axis];
    return brick;
}

static inline Brick brick_clip(Brick brick, const int size[AXES])
{
    for (int a = 0; a < AXES; a++)
        brick = brick_part(brick, a, 0, size[a]);
    return brick;
}

static inline bool brick_is_empty(Brick brick)
{
    return brick.size[X] <= 0 || brick.size[Y] <= 0 || brick.size[Z] <= 0;
}

/* `next` is the brick that the thread is likely to visit next. It may be empty. */
typedef void BrickVisit(const void *context, Brick brick, Brick next);

/* Lets the threads visit each brick of a block once. They go through a band of `band_rows` in y, then through
 * x, then band by band. A kernel that reads neighbours in x finds them still in the cache if the band is
 * narrow. */
void bricks_each(const int size[AXES], int band_rows, BrickVisit *visit, const void *context);

static inline Rows rows_of(const Field *field, const int at[AXES])
{
    return (Rows){field_at(field, at), {field->stride[X], field->stride[Y]}};
}

static inline Real *rows_at(Rows rows, int x, int y)
{
    return rows.data + x * rows.stride[X] + y * rows.stride[Y];
}
