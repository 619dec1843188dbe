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
INLINE void unload_row(Real *row, const Real *quads, ptrdiff_t stride, int from, int to)
{
    Quad before[QUAD] = {0};
    for (ptrdiff_t k = from; k < to; k += QUAD) {
        Quad lane[QUAD];
        transpose(lane, quads + k * stride, stride, QUAD);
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
    int inner = overlap.inner, outer = X + Y - inner, node[AXES] = {0};
    const ptrdiff_t stride = patch_current(patch, (int[]){0, 0, 1}, 0) - patch->current,
                    plane = overlap.nodes[Z] * stride;
    for (; node[outer] < overlap.nodes[outer]; node[outer]++) {
        bool on_grid = node[outer] >= overlap.from[outer] && node[outer] < overlap.to[outer];
        Real *quads = patch->current + node[outer] * plane;
        for (node[inner] = overlap.from[inner]; on_grid && node[inner] < overlap.to[inner]; node[inner]++)
            for (int c = 0; c < AXES; c++)
                unload_row(grid_row(&overlap, &field[c], node[X], node[Y]),
                           quads + c * stride / AXES + (ptrdiff_t)QUAD * node[inner], stride, overlap.from[Z],
                           overlap.to[Z]);
        memset(quads, 0, sizeof(Real) * (size_t)plane);
    }
}
