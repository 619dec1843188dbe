#include "libcore/particles/patch.h"

#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The nodes of a patch that the grid has too. The tiles at its ends stick out of it. */
typedef struct {
    int nodes[AXES], from[AXES], to[AXES];
    int offset[AXES]; /* the index in the grid of the patch's node 0 */
} Overlap;

static Overlap find_overlap(const Patch *patch, const TilePlace *place, const int size[AXES], int refinement,
                            int unused_rim)
{
    Overlap overlap = {.nodes = {1, 1, 1}, .to = {1, 1, 1}};
    for (int a = 0; a < AXES; a++) {
        if (!has_axis(patch->dimensions, a))
            continue;
        overlap.nodes[a] = patch_nodes(patch->dimensions, patch->shape, refinement, a);
        overlap.offset[a] = refinement * place->corner[a] - shape_margin(patch->shape);
        overlap.from[a] = max_int(unused_rim, -PARTICLE_HALO - overlap.offset[a]);
        overlap.to[a] = min_int(overlap.nodes[a] - unused_rim, size[a] + PARTICLE_HALO - overlap.offset[a]);
    }
    return overlap;
}

static ptrdiff_t row_start(const Overlap *overlap, int i, int j)
{
    return (ptrdiff_t)(i * overlap->nodes[Y] + j) * overlap->nodes[Z];
}

static Real *grid_row(const Overlap *overlap, const Field *field, int i, int j)
{
    return field_row(field, i + overlap->offset[X], j + overlap->offset[Y]) + overlap->offset[Z];
}

Status patch_create(Patch *patch, int dimensions, int shape, int refinement)
{
    *patch = (Patch){.dimensions = dimensions, .shape = shape, .refinement = refinement};
    int nodes = 1, fine_nodes = 1;
    for (int a = 0; a < AXES; a++) {
        nodes *= patch_nodes(dimensions, shape, 1, a);
        fine_nodes *= patch_nodes(dimensions, shape, refinement, a);
    }
    TRY(ALLOCATE(patch->fields, fine_nodes * FIELD_SLOTS));
    return ALLOCATE(patch->current, nodes * CURRENT_SLOTS);
}

void patch_free(Patch *patch)
{
    free(patch->fields);
    free(patch->current);
    *patch = (Patch){0};
}

void patch_load(const Patch *patch, const TilePlace *place, const Field *nodes)
{
    /* Only the deposit, after the move, reaches the outermost nodes. */
    Overlap overlap = find_overlap(patch, place, nodes->size, 1, 1);
    for (int i = overlap.from[X]; i < overlap.to[X]; i++)
        for (int j = overlap.from[Y]; j < overlap.to[Y]; j++) {
            const Real *row[2 * AXES];
            for (int c = 0; c < 2 * AXES; c++)
                row[c] = grid_row(&overlap, &nodes[c], i, j);
            Real *restrict slots = patch->fields + FIELD_SLOTS * row_start(&overlap, i, j);
            for (ptrdiff_t k = overlap.from[Z]; k < overlap.to[Z]; k++)
                for (int c = 0; c < 2 * AXES; c++)
                    slots[k * FIELD_SLOTS + c] = row[c][k];
        }
}

void patch_load_fine(const Patch *patch, const TilePlace *place, const FineFields *fine)
{
    Overlap overlap = find_overlap(patch, place, fine->size, 2, 1);
    for (int i = overlap.from[X]; i < overlap.to[X]; i++)
        for (int j = overlap.from[Y]; j < overlap.to[Y]; j++) {
            const float *row = fine->data + (i + overlap.offset[X]) * fine->stride[X] +
                               (j + overlap.offset[Y]) * fine->stride[Y];
            Real *restrict slots = patch->fields + FIELD_SLOTS * row_start(&overlap, i, j);
            for (ptrdiff_t k = overlap.from[Z]; k < overlap.to[Z]; k++)
                for (int c = 0; c < COMPONENTS; c++)
                    slots[k * FIELD_SLOTS + c] = row[(k + overlap.offset[Z]) * COMPONENTS + c];
        }
}

void patch_unload(const Patch *patch, const TilePlace *place, const Field *current)
{
    Overlap overlap = find_overlap(patch, place, current->size, 1, 0);
    for (int i = overlap.from[X]; i < overlap.to[X]; i++)
        for (int j = overlap.from[Y]; j < overlap.to[Y]; j++)
            for (int c = 0; c < AXES; c++) {
                Real *restrict row = grid_row(&overlap, &current[c], i, j);
                const Real *restrict slots = patch->current + CURRENT_SLOTS * row_start(&overlap, i, j) + c;
                for (ptrdiff_t k = overlap.from[Z]; k < overlap.to[Z]; k++)
                    row[k] += slots[k * CURRENT_SLOTS];
            }
    memset(patch->current, 0,
           sizeof(Real) * CURRENT_SLOTS * (size_t)row_start(&overlap, overlap.nodes[X], 0));
}
