#include "libcore/grid/bricks.h"

#include "libcore/base/memory.h"

#include <stdatomic.h>

enum { BRICKS_PER_THREAD = 16 };

typedef struct {
    int size[AXES];
    int depth, length, band, bands, slabs;
    int64_t count;
} Bricks;

static Bricks bricks_of(const int size[AXES], int band_rows, int depth)
{
    int pieces = divide_up(size[Z], BRICK_LENGTH);
    Bricks bricks = {
        .size = {size[X], size[Y], size[Z]}, .depth = depth, .slabs = divide_up(size[X], BRICK_ROWS)};
    bricks.length = round_up(divide_up(size[Z], pieces), BRICK_ALIGNMENT);
    bricks.bands = divide_up(size[Y], band_rows);
    bricks.band = divide_up(size[Y], bricks.bands * depth);
    bricks.count = (int64_t)pieces * bricks.bands * bricks.slabs * bricks.band;
    return bricks;
}

/* Deep bricks read memory in longer runs, but must leave each thread enough of them. */
static Bricks deepest_bricks(const int size[AXES], int band_rows, int threads)
{
    for (int depth = BRICK_DEPTH;; depth /= 2) {
        Bricks bricks = bricks_of(size, band_rows, depth);
        if (depth == BRICK_ROWS ||
            (depth * bricks.length <= BRICK_AREA && bricks.count >= BRICKS_PER_THREAD * (int64_t)threads))
            return bricks;
    }
}

/* It may be empty. */
static Brick bricks_at(const Bricks *bricks, int64_t index)
{
    int64_t slab = index / bricks->band, plane = slab / bricks->slabs;
    Brick brick = {.size = {BRICK_ROWS, bricks->depth, bricks->length}};
    brick.at[X] = (int)(slab % bricks->slabs) * BRICK_ROWS;
    brick.at[Y] = (int)(plane % bricks->bands * bricks->band + index % bricks->band) * bricks->depth;
    brick.at[Z] = (int)(plane / bricks->bands) * bricks->length;
    return brick_clip(brick, bricks->size);
}

/* The bricks of one thread that are still to be visited. */
typedef struct {
    _Alignas(CACHE_LINE) _Atomic int64_t next;
    int64_t end;
} Share;

/* A thread starts on its own share, whose memory is near it. Then it helps the others, because the layers
 * cost more and cores differ in speed. */
static void work_through(Share *shares, int count, const Bricks *bricks, BrickVisit *visit,
                         const void *context)
{
    for (int turn = 0; turn < count; turn++) {
        Share *share = &shares[(omp_get_thread_num() + turn) % count];
        for (int64_t n; share->next < share->end && (n = share->next++) < share->end;) {
            Brick brick = bricks_at(bricks, n);
            if (!brick_is_empty(brick))
                visit(context, brick, n + 1 < share->end ? bricks_at(bricks, n + 1) : (Brick){0});
        }
    }
}

void bricks_each(const int size[AXES], int band_rows, BrickVisit *visit, const void *context)
{
    int count = worth_threads(size) ? omp_get_max_threads() : 1;
    const Bricks bricks = deepest_bricks(size, band_rows, count);
    Share shares[count];
    for (int n = 0; n < count; n++) {
        atomic_init(&shares[n].next, bricks.count * n / count);
        shares[n].end = bricks.count * (n + 1) / count;
    }
    THREADED(count > 1, work_through(shares, count, &bricks, visit, context));
}
