/* The CPU's deposit of the current, for push_kernel.c. It is Esirkepov's, vectorised along the rows of one
 * particle's nodes, which pays at any number of particles per cell. */
#pragma once

#include "libcore/particles/azimuth.h"
#include "libcore/particles/esirkepov.h"

/* What the move does to the nodes along an axis. A particle that has met a wall is deposited straight to
 * where it ends up, which keeps Gauss's law. */
INLINE void find_shape_changes(Batch *restrict batch, const Push *push, int a, int shape)
{
    const Real *position = batch->column[POSITION + a], *weight = batch->column[WEIGHT];
    Real strength = push->charge / push->courant[a];
    int count = batch->count;
    INDEPENDENT
    for (int p = 0; p < count; p++) {
        Real before[MAX_SHAPE + 1];
        UNROLL
        for (int k = 0; k <= shape; k++)
            before[k] = batch->weight[a][k][p];
        ShapeChange along = shape_change(shape, batch->node[a][p], before, position[p], strength * weight[p]);
        UNROLL
        for (int k = 0; k <= shape + 1; k++) {
            batch->mean[a][k][p] = along.node[k].mean;
            batch->change[a][k][p] = along.node[k].change;
            batch->flux[a][k][p] = along.node[k].flux;
        }
        batch->node[a][p] = along.first;
        batch->crossed[a][p] = along.crossed;
    }
}

/* Along an absent axis, the current is simply charge times velocity. */
INLINE void coast(Batch *restrict batch, const Push *push, int a)
{
    const Real *restrict weight = batch->column[WEIGHT];
    for (int p = 0; p < batch->count; p++)
        batch->flux[a][0][p] = push->charge * weight[p] * batch->velocity[a][p];
}

/* What a move does to four nodes along z, in each quad of a vector of quads. The change comes divided by 12.
 */
typedef struct {
    Quads mean, change, flux;
} Run;

/* A particle's values for the nodes of a vector of quads, which start at `first`. Those from `count` on are
 * 0. */
#define QUADS_AT(values, p, first, count) \
    QUADS_OF((values)[first][p], (first) + 1 < (count) ? (values)[(first) + 1][p] : 0)

/* The rows along the outer axis. In a cylinder they are those harmonics that are deposited together. */
INLINE int outer_span(Geometry geometry, int shape, int harmonics)
{
    return geometry == CYLINDRICAL ? harmonics : span(geometry, shape, X + Y - inner_axis(geometry));
}

/* A current is its own axis's flux, times mean·mean + change·change/12 of the other two. This adds those
 * along the outer axis and along z. Nothing flows out of the last node. */
INLINE void deposit_outer_and_z(Quad *restrict corner, const Batch *restrict batch, int p, const Run *z,
                                int more, Geometry geometry, int shape, int harmonics)
{
    int inner = inner_axis(geometry), outer = X + Y - inner, nodes = span(geometry, shape + more, inner);
    bool present = has_axis(geometry, inner);
    const Quads twelfth = z->flux * (Real)(1.0 / 12);
    UNROLL
    for (int j = 0; j < nodes; j += QUADS_PER_VECTOR) {
        Quads mean = present ? QUADS_AT(batch->mean[inner], p, j, nodes) : QUADS_OF((Real)1, (Real)0);
        Quads change = present ? QUADS_AT(batch->change[inner], p, j, nodes) : (Quads){0};
        Quads share = present ? mean * z->mean + change * z->change : mean * z->mean;
        UNROLL
        for (int i = 0; i < outer_span(geometry, shape + more - 1, harmonics); i++)
            *(Quads *)(corner + current_quad(geometry, shape, i, j, 0, outer)) +=
                batch->flux[outer][i][p] * share;
        mean *= z->flux;
        change *= twelfth;
        UNROLL
        for (int i = 0; i < outer_span(geometry, shape + more, harmonics); i++) {
            Quads *sum = (Quads *)(corner + current_quad(geometry, shape, i, j, 0, Z));
            *sum = has_axis(geometry, outer)
                       ? *sum + batch->mean[outer][i][p] * mean + batch->change[outer][i][p] * change
                       : *sum + mean;
        }
    }
}

INLINE void deposit_inner(Quad *restrict corner, const Batch *restrict batch, int p, const Run *z, int more,
                          Geometry geometry, int shape, int harmonics)
{
    int inner = inner_axis(geometry), outer = X + Y - inner, faces = span(geometry, shape + more - 1, inner);
    UNROLL
    for (int i = 0; i < outer_span(geometry, shape + more, harmonics); i++) {
        Quads share = has_axis(geometry, outer)
                          ? batch->mean[outer][i][p] * z->mean + batch->change[outer][i][p] * z->change
                          : z->mean;
        UNROLL
        for (int j = 0; j < faces; j += QUADS_PER_VECTOR)
            *(Quads *)(corner + current_quad(geometry, shape, i, j, 0, inner)) +=
                QUADS_AT(batch->flux[inner], p, j, faces) * share;
    }
}

INLINE void last_nodes(Quads *quads, const Real values[MAX_SHAPE + 2][BATCH], int p, int shape)
{
    const Quad quad = {values[QUAD][p], shape >= QUAD ? values[QUAD + 1][p] : 0, 0, 0};
    *quads = QUADS_FROM(quad);
}

/* `more` is 1 if the move may touch one node more across z. */
INLINE void deposit_particle(const Batch *restrict batch, Real *restrict current, int p, int more,
                             Geometry geometry, int shape, int harmonics)
{
    Quad *corner = (Quad *)current + batch->corner[p];
    Run z = {QUADS_FROM(batch->mean_z[p]), QUADS_FROM(batch->change_z[p]), QUADS_FROM(batch->flux_z[p])};
    for (int node = 0;; node += QUAD, corner += current_quad(geometry, shape, 0, 0, QUAD, 0)) {
        z.change *= (Real)(1.0 / 12);
        deposit_outer_and_z(corner, batch, p, &z, more, geometry, shape, harmonics);
        deposit_inner(corner, batch, p, &z, more, geometry, shape, harmonics);
        if (__builtin_expect(node + QUAD > shape + batch->crossed[Z][p], 1))
            return;
        last_nodes(&z.mean, batch->mean[Z], p, shape);
        last_nodes(&z.change, batch->change[Z], p, shape);
        last_nodes(&z.flux, batch->flux[Z], p, shape);
    }
}

INLINE void deposit_each(const Batch *restrict batch, Real *restrict current, Geometry geometry, int shape,
                         int harmonics)
{
    for (int p = 0; p < batch->count; p++)
        if ((has_mesh(geometry, X) ? batch->crossed[X][p] : 0) |
            (has_mesh(geometry, Y) ? batch->crossed[Y][p] : 0))
            deposit_particle(batch, current, p, 1, geometry, shape, harmonics);
        else
            deposit_particle(batch, current, p, 0, geometry, shape, harmonics);
}

/* The first two modes go together, since most runs have just those. */
INLINE void deposit_modes(Batch *restrict batch, const Patch *patch, const Push *push, int shape)
{
    Azimuths ends[2];
    find_mean_change(batch, push);
    if (patch->harmonics == 1) {
        deposit_each(batch, patch->current, CYLINDRICAL, shape, 1);
        return;
    }
    find_mode_change(batch, ends, push, 1, 1);
    deposit_each(batch, patch->current, CYLINDRICAL, shape, 3);
    for (int h = 3; h < patch->harmonics; h += 2) {
        find_mode_change(batch, ends, push, harmonic_mode(h), 0);
        deposit_each(batch, patch_current(patch, (int[]){0, h, 0}, 0), CYLINDRICAL, shape, 2);
    }
}

INLINE void deposit(Batch *restrict batch, const Patch *patch, const Push *push, Geometry geometry, int shape)
{
    int inner = inner_axis(geometry);
    for (int p = 0; p < BATCH; p++)
        batch->corner[p] = current_quad(geometry, shape, batch->node[X + Y - inner][p], batch->node[inner][p],
                                        batch->node[Z][p], 0);
    for (int p = 0; p < batch->count; p += QUAD) {
        transpose(&batch->mean_z[p], &batch->mean[Z][0][p], BATCH, shape + 2);
        transpose(&batch->change_z[p], &batch->change[Z][0][p], BATCH, shape + 2);
        transpose(&batch->flux_z[p], &batch->flux[Z][0][p], BATCH, shape + 1);
    }
    if (geometry == CYLINDRICAL)
        deposit_modes(batch, patch, push, shape);
    else
        deposit_each(batch, patch->current, geometry, shape, 0);
}
