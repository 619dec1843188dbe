/* Finding the few particles that have left a tile. */
#include "libcore/particles/tile.h"

#include "libcore/base/vector.h"

enum { GROUP_VECTORS = 2, GROUP = GROUP_VECTORS * LANES };

/* Of the GROUP particles from `first`. */
INLINE bool all_within(const Tile *tile, int first, const Real range[AXES][SIDES])
{
    __typeof__((Vector){0} < 1) inside = (Vector){0} < 1;
    UNROLL
    for (int a = 0; a < AXES; a++) {
        UNROLL
        for (int v = 0; v < GROUP_VECTORS; v++)
            if (tile->column[POSITION + a]) {
                Vector position = ((const Vector *)(tile->column[POSITION + a] + first))[v];
                inside &= (position >= range[a][LOW]) & (position < range[a][HIGH]);
            }
    }
    __typeof__(inside[0]) all = inside[0];
    for (int lane = 1; lane < LANES; lane++)
        all &= inside[lane];
    return all;
}

int KERNEL(tile_last_outside)(const Tile *tile, int end, const Real range[AXES][SIDES])
{
    while (end >= GROUP && all_within(tile, end - GROUP, range))
        end -= GROUP;
    while (end > 0 && tile_within(tile, end - 1, range))
        end--;
    return end - 1;
}
