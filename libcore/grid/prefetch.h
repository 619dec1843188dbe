/* Fetches the memory of the next brick while a kernel works on this one.
 *
 * A kernel reads dozens of rows at once, which the processor does not see coming, so arithmetic and memory
 * would take turns. Lines that are asked for in the order of their addresses come twice as fast as any
 * others. */
#pragma once

#include "libcore/base/memory.h"
#include "libcore/grid/bricks.h"

/* A field that a sweep passes through. A brick is the first to touch the points that lie `lead` beyond its
 * own. */
typedef struct {
    const Field *field;
    int lead[AXES];
} Stream;

enum { MAX_STREAMS = 3 * AXES };

typedef struct {
    const char *next, *end;
} Extent;

typedef struct {
    Extent now;
    int taken, count;
    Extent extent[MAX_STREAMS * BRICK_ROWS * BRICK_DEPTH];
} Prefetch;

/* `streams` ends with one that has no field. */
void prefetch_plan(Prefetch *ahead, const Stream *streams, Brick next);

/* A kernel calls this for the lines that it stores. The curl has three streams for every two products. */
INLINE void prefetch_next(Prefetch *ahead, int stored_lines)
{
    if (ahead->now.next >= ahead->now.end) {
        if (ahead->taken == ahead->count)
            return;
        ahead->now = ahead->extent[ahead->taken++];
    }
    const char *line = ahead->now.next;
    UNROLL
    for (int n = 0; n < 3 * stored_lines / 2; n++, line += CACHE_LINE)
        __builtin_prefetch(line, 0, 2);
    ahead->now.next = line;
}
