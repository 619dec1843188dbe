/* The CPU's gather of the fields at the particles, for push_kernel.c. The weights are vectorised across the
 * particles of a batch, and the sum along the rows of one particle's nodes. */
#pragma once

#include "libcore/particles/azimuth.h"

#include <string.h>

INLINE int node_offset(Geometry geometry, int shape, int refinement, int i, int j, int k)
{
    return (i * patch_nodes(geometry, shape, refinement, Y) + j) *
               patch_nodes(geometry, shape, refinement, Z) +
           k;
}

INLINE void weigh(Batch *restrict batch, Geometry geometry, int shape, int refinement)
{
    for (int a = 0; a < AXES; a++) {
        const Real *restrict position = batch->column[POSITION + a];
        for (int p = 0, count = has_mesh(geometry, a) ? batch->count : 0; p < count; p++) {
            Real weight[MAX_SHAPE + 1];
            batch->node[a][p] = shape_at(shape, (Real)refinement * position[p], weight);
            UNROLL
            for (int k = 0; k <= shape; k++)
                batch->weight[a][k][p] = weight[k];
        }
    }
}

INLINE Real weight_of(const Batch *batch, int p, int a, int k, Geometry geometry)
{
    return has_mesh(geometry, a) ? batch->weight[a][k][p] : 1;
}

enum { ROW_SUM_VECTORS = ((MAX_SHAPE + 1) * QUAD + LANES - 1) / LANES };

/* The rows of nodes that a particle touches, summed across z. */
typedef union {
    Vector vector[ROW_SUM_VECTORS];
    Quad quad[MAX_SHAPE + 1];
    Pair pair[MAX_SHAPE + 1];
} RowSum;

INLINE void add_row(RowSum *sum, const Real *row, int values, Vector weight, bool first)
{
    UNROLL
    for (int v = 0; v < divide_up(values, LANES); v++)
        sum->vector[v] =
            first ? weight * ((const Vector *)row)[v] : sum->vector[v] + weight * ((const Vector *)row)[v];
}

/* Adds the rows of one particle, or of one of its harmonics in a cylinder. */
INLINE void add_rows(RowSum *first, RowSum *last, const Batch *restrict batch, const Patch *patch, int p,
                     int harmonic, Geometry geometry, int shape, int refinement)
{
    int corner =
        batch->corner[p] +
        node_offset(geometry, shape, refinement, patch_nodes(geometry, shape, 1, X), 0, 0) * harmonic;
    const Real *quads = patch_field(patch, corner, 0), *pairs = patch_field(patch, corner, QUAD);
    UNROLL
    for (int i = 0; i < span(geometry, shape, X); i++) {
        UNROLL
        for (int j = 0; j < span(geometry, shape, Y); j++) {
            Vector weight =
                SPREAD(weight_of(batch, p, X, i, geometry)) *
                SPREAD(harmonic ? batch->harmonic[harmonic][p] : weight_of(batch, p, Y, j, geometry));
            ptrdiff_t row = node_offset(geometry, shape, refinement, i, j, 0);
            add_row(first, quads + QUAD * row, QUAD * (shape + 1), weight, harmonic + i + j == 0);
            add_row(last, pairs + PAIR * row, PAIR * (shape + 1), weight, harmonic + i + j == 0);
        }
    }
}

INLINE void gather_particle(Batch *restrict batch, const Patch *patch, int p, Geometry geometry, int shape,
                            int refinement)
{
    RowSum first, last;
    add_rows(&first, &last, batch, patch, p, 0, geometry, shape, refinement);
    for (int h = 1; geometry == CYLINDRICAL && h < patch->harmonics; h += 2) {
        add_rows(&first, &last, batch, patch, p, h, geometry, shape, refinement);
        add_rows(&first, &last, batch, patch, p, h + 1, geometry, shape, refinement);
    }
    Quad quad = batch->weight[Z][0][p] * first.quad[0];
    Pair pair = batch->weight[Z][0][p] * last.pair[0];
    UNROLL
    for (int k = 1; k <= shape; k++) {
        quad += batch->weight[Z][k][p] * first.quad[k];
        pair += batch->weight[Z][k][p] * last.pair[k];
    }
    batch->gathered[p] = quad;
    batch->field[QUAD][p] = pair[0];
    batch->field[QUAD + 1][p] = pair[1];
}

INLINE void gather(Batch *restrict batch, const Patch *patch, Geometry geometry, int shape, int refinement)
{
    weigh(batch, geometry, shape, refinement);
    for (int p = 0; p < BATCH; p++)
        batch->corner[p] =
            node_offset(geometry, shape, refinement, batch->node[X][p], batch->node[Y][p], batch->node[Z][p]);
    const Patch own = *patch;
    for (int p = 0; p < batch->count; p++)
        gather_particle(batch, &own, p, geometry, shape, refinement);
    for (int p = 0; p < batch->count; p += QUAD) {
        Quad component[QUAD];
        transpose(component, (const Real *)&batch->gathered[p], QUAD, QUAD);
        UNROLL
        for (int c = 0; c < QUAD; c++)
            *(Quad *)&batch->field[c][p] = component[c];
    }
}

/* Leaves the fields at the particles, and their weights on the grid. */
INLINE void find_fields(Batch *restrict batch, const Patch *patch, const Push *push, int start,
                        Geometry geometry, int shape)
{
    if (geometry == CYLINDRICAL)
        find_harmonics(batch, push, patch->harmonics);
    if (!push->gathers)
        memset(batch->field, 0, sizeof batch->field);
    else if (geometry == CYLINDRICAL || patch->refinement == 1)
        gather(batch, patch, geometry, shape, 1);
    else
        gather(batch, patch, geometry, shape, 2);
    if (!push->gathers || patch->refinement != 1)
        weigh(batch, geometry, shape, 1);
    if (geometry == CYLINDRICAL)
        turn_fields_to_cartesian(batch);
    for (int c = 0; c < COMPONENTS; c++)
        for (int p = 0, count = push->external[c] ? batch->count : 0; p < count; p++)
            batch->field[c][p] += push->external[c][start + p];
}
