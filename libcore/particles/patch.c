#include "libcore/particles/patch.h"

#include "libcore/base/memory.h"

#include <stdlib.h>

Overlap patch_overlap(const Patch *patch, const TilePlace *place, const int size[AXES], int refinement,
                      int unused_rim)
{
    Overlap overlap = {.inner = inner_axis(patch->geometry)};
    for (int a = 0; a < AXES; a++) {
        if (!has_mesh(patch->geometry, a)) {
            overlap.nodes[a] = overlap.to[a] = patch->harmonics;
            continue;
        }
        overlap.nodes[a] = patch_nodes(patch->geometry, patch->shape, refinement, a);
        overlap.offset[a] = refinement * place->corner[a] - shape_margin(patch->shape);
        overlap.from[a] = max_int(unused_rim, -PARTICLE_HALO - overlap.offset[a]);
        overlap.to[a] = min_int(overlap.nodes[a] - unused_rim, size[a] + PARTICLE_HALO - overlap.offset[a]);
    }
    return overlap;
}

Status patch_create(Patch *patch, Geometry geometry, int harmonics, int shape, int refinement)
{
    *patch = (Patch){.geometry = geometry, .shape = shape, .harmonics = harmonics, .refinement = refinement};
    int fine_nodes = harmonics;
    for (int a = 0; a < AXES; a++)
        fine_nodes *= patch_nodes(geometry, shape, refinement, a);
    /* The last vector of a row may reach past it. */
    TRY(ALLOCATE(patch->quads, fine_nodes * QUAD + CACHE_LINE));
    TRY(ALLOCATE(patch->pairs, fine_nodes * PAIR + CACHE_LINE));
    /* A particle at the very top of the tile may add zeros one plane further. */
    int planes = harmonics * patch_nodes(geometry, shape, 1, X + Y - inner_axis(geometry));
    return ALLOCATE(patch->current, QUAD * current_quad(geometry, shape, planes + 1, 0, QUAD, 0));
}

void patch_free(Patch *patch)
{
    free(patch->quads);
    free(patch->pairs);
    free(patch->current);
    *patch = (Patch){0};
}

void patch_load_fine(const Patch *patch, const TilePlace *place, const FineFields *fine)
{
    Overlap overlap = patch_overlap(patch, place, fine->size, 2, 1);
    for (int i = overlap.from[X]; i < overlap.to[X]; i++)
        for (int j = overlap.from[Y]; j < overlap.to[Y]; j++) {
            const float *row = fine->data + (i + overlap.offset[X]) * fine->stride[X] +
                               (j + overlap.offset[Y]) * fine->stride[Y];
            ptrdiff_t first = overlap_row(&overlap, i, j);
            for (ptrdiff_t k = overlap.from[Z]; k < overlap.to[Z]; k++)
                for (int c = 0; c < COMPONENTS; c++)
                    *patch_field(patch, first + k, c) = row[(k + overlap.offset[Z]) * COMPONENTS + c];
        }
}

void patch_bounds(double *electric, double *magnetic, const Patch *patch)
{
    ptrdiff_t nodes = 1;
    for (int a = 0; a < AXES; a++)
        nodes *= patch_nodes(patch->geometry, patch->shape, patch->refinement, a);
    *electric = *magnetic = 0;
    for (int h = 0; h < patch->harmonics; h++) {
        const Real *quad = patch_field(patch, h * nodes, 0), *pair = patch_field(patch, h * nodes, QUAD);
        Real electric2 = 0, magnetic2 = 0;
#pragma omp simd reduction(max : electric2, magnetic2)
        for (ptrdiff_t n = 0; n < nodes; n++) {
            const Real *four = quad + QUAD * n, *two = pair + PAIR * n;
            Real e2 = four[EX] * four[EX] + four[EY] * four[EY] + four[EZ] * four[EZ],
                 b2 = four[BX] * four[BX] + two[0] * two[0] + two[1] * two[1];
            electric2 = e2 > electric2 ? e2 : electric2;
            magnetic2 = b2 > magnetic2 ? b2 : magnetic2;
        }
        *electric += sqrt((double)electric2);
        *magnetic += sqrt((double)magnetic2);
    }
}
