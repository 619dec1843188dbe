/* Between a patch and the grid. */
#include "libcore/particles/patch.h"

#include "libcore/base/memory.h"
#include "libcore/base/vector.h"

#include <string.h>

/* The rows of a patch are short and far apart in the grid, so each asks for one that is yet to come. */
static Real *grid_row(const Overlap *overlap, const Field *field, int i, int j)
{
    Real *row = field_row(field, i + overlap->offset[X], j + overlap->offset[Y]) + overlap->offset[Z];
    const Real *coming = row + (overlap->nodes[Y] > 1 ? 1 : 4) * field->stride[X];
    for (int k = 0; k < overlap->nodes[Z] + LANES; k += CACHE_LINE / sizeof(Real))
        __builtin_prefetch(coming + k, 0, 2);
    return row;
}

void KERNEL(patch_load)(const Patch *patch, const TilePlace *place, const Field *field)
{
    /* Only the deposit, after the move, reaches the outermost nodes. */
    const Overlap overlap = patch_overlap(patch, place, field->size, 1, 1);
    for (int i = overlap.from[X]; i < overlap.to[X]; i++)
        for (int j = overlap.from[Y]; j < overlap.to[Y]; j++) {
            const Real *row[COMPONENTS];
            UNROLL
            for (int c = 0; c < COMPONENTS; c++)
                row[c] = grid_row(&overlap, &field[c], i, j);
            Real *quads = patch_field(patch, overlap_row(&overlap, i, j), 0);
            Real *pairs = patch_field(patch, overlap_row(&overlap, i, j), QUAD);
            INDEPENDENT
            for (ptrdiff_t k = overlap.from[Z]; k < overlap.to[Z]; k++) {
                UNROLL
                for (int c = 0; c < QUAD; c++)
                    quads[k * QUAD + c] = row[c][k];
                UNROLL
                for (int c = 0; c < PAIR; c++)
                    pairs[k * PAIR + c] = row[QUAD + c][k];
            }
        }
}

/* Adds the quads of one component to a row, four nodes at a time. */
INLINE void unload_row(Real *row, const Real *slots, int from, int to)
{
    Quad before[QUAD] = {0};
    for (ptrdiff_t k = from; k < to; k += QUAD) {
        Quad lane[QUAD];
        transpose(lane, slots + k * CURRENT_SLOTS, CURRENT_SLOTS, QUAD);
        Quad sum = (lane[0] + SHUFFLE(before[1], lane[1], 3, 4, 5, 6)) +
                   (SHUFFLE(before[2], lane[2], 2, 3, 4, 5) + SHUFFLE(before[3], lane[3], 1, 2, 3, 4));
        UNROLL
        for (int n = 1; n < QUAD; n++)
            before[n] = lane[n];
        if (k + QUAD <= to)
            *(Quad *)(row + k) += sum;
        else
            for (int n = 0; n < to - k; n++)
                row[k + n] += sum[n];
    }
}

void KERNEL(patch_unload)(const Patch *patch, const TilePlace *place, const Field *field)
{
    const Overlap overlap = patch_overlap(patch, place, field->size, 1, 0);
    for (int i = 0; i < overlap.nodes[X]; i++)
        for (int j = 0; j < overlap.nodes[Y]; j++) {
            Real *slots = patch->current + CURRENT_SLOTS * overlap_row(&overlap, i, j);
            bool on_grid =
                i >= overlap.from[X] && i < overlap.to[X] && j >= overlap.from[Y] && j < overlap.to[Y];
            for (ptrdiff_t c = 0; on_grid && c < AXES; c++)
                unload_row(grid_row(&overlap, &field[c], i, j), slots + c * QUAD, overlap.from[Z],
                           overlap.to[Z]);
            memset(slots, 0, sizeof(Real) * CURRENT_SLOTS * (size_t)overlap.nodes[Z]);
        }
}
