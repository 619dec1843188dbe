#include "libcore/grid/prefetch.h"

/* A sweep through smaller fields finds them in the cache. */
enum { CACHED_BYTES = 512 << 10 };

/* Rows with no more than their halos and padding between them make one extent. */
enum { BRIDGED_BYTES = 4 * CACHE_LINE };

static void add_row(Prefetch *ahead, const Real *row, int length)
{
    Extent extent = {(const char *)row, (const char *)(row + length)};
    if (ahead->count &&
        (uintptr_t)extent.next - (uintptr_t)ahead->extent[ahead->count - 1].end <= BRIDGED_BYTES)
        ahead->extent[ahead->count - 1].end = extent.end;
    else
        ahead->extent[ahead->count++] = extent;
}

void prefetch_plan(Prefetch *ahead, const Stream *streams, Brick next)
{
    ahead->now = (Extent){0};
    ahead->taken = ahead->count = 0;
    for (const Stream *stream = streams; stream->field; stream++) {
        Brick part = next;
        for (int a = 0; a < AXES; a++)
            part.at[a] += stream->lead[a];
        part = brick_clip(part, stream->field->size);
        if (brick_is_empty(part) || field_points(stream->field) * sizeof(Real) < CACHED_BYTES)
            continue;
        const Rows rows = rows_of(stream->field, part.at);
        for (int x = 0; x < part.size[X]; x++)
            for (int y = 0; y < part.size[Y]; y++)
                add_row(ahead, rows_at(rows, x, y), part.size[Z]);
    }
}
