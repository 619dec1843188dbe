/* Particles go through in batches. Weights and the push are vectorised across the particles of a batch, and
 * the gather and the deposit along the rows of one particle's nodes, which pays at any number of particles
 * per cell. `dimensions` and `shape` are constants in every function here, once it is inlined. */
#include "libcore/particles/push.h"

#include "libcore/base/vector.h"
#include "libcore/particles/esirkepov.h"

#include <string.h>

enum { BATCH = 256 / sizeof(Real) };

typedef struct {
    _Alignas(VECTOR_BYTES) Real weight[AXES][MAX_SHAPE + 1][BATCH];
    Real field[2 * AXES][BATCH];
    Real velocity[AXES][BATCH], gamma[BATCH];
    Real mean[AXES][MAX_SHAPE + 2][BATCH], change[AXES][MAX_SHAPE + 2][BATCH],
        flux[AXES][MAX_SHAPE + 2][BATCH];
    Quad gathered[BATCH], mean_z[BATCH], change_z[BATCH], flux_z[BATCH]; /* the same, by particle */
    int corner[BATCH];        /* the first node of the patch that the particle touches */
    int node[AXES][BATCH];    /* its index along each axis, or 0 along an absent one */
    int crossed[AXES][BATCH]; /* 1 if its move touches one node more */
    Real *column[COLUMNS];
    Guards *position_guards, *momentum_guards;
    int count;
} Batch;

/* The nodes that a particle at rest touches along an axis. */
INLINE int span(int dimensions, int shape, int axis)
{
    return has_axis(dimensions, axis) ? shape + 1 : 1;
}

INLINE int node_offset(int dimensions, int shape, int refinement, int i, int j, int k)
{
    return (i * patch_nodes(dimensions, shape, refinement, Y) + j) *
               patch_nodes(dimensions, shape, refinement, Z) +
           k;
}

INLINE void weigh(Batch *restrict batch, int dimensions, int shape, int refinement)
{
    for (int a = 0; a < AXES; a++) {
        const Real *restrict position = batch->column[POSITION + a];
        for (int p = 0, count = has_axis(dimensions, a) ? batch->count : 0; p < count; p++) {
            Real weight[MAX_SHAPE + 1];
            batch->node[a][p] = shape_at(shape, (Real)refinement * position[p], weight);
            UNROLL
            for (int k = 0; k <= shape; k++)
                batch->weight[a][k][p] = weight[k];
        }
    }
}

INLINE Real weight_of(const Batch *batch, int p, int a, int k, int dimensions)
{
    return has_axis(dimensions, a) ? batch->weight[a][k][p] : 1;
}

enum { PENCIL_VECTORS = ((MAX_SHAPE + 1) * QUAD + LANES - 1) / LANES };

/* The rows of nodes that a particle touches, summed across z. */
typedef union {
    Vector vector[PENCIL_VECTORS];
    Quad quad[MAX_SHAPE + 1];
    Pair pair[MAX_SHAPE + 1];
} Pencil;

INLINE void add_row(Pencil *pencil, const Real *row, int values, Vector weight, bool first)
{
    UNROLL
    for (int v = 0; v < divide_up(values, LANES); v++)
        pencil->vector[v] =
            first ? weight * ((const Vector *)row)[v] : pencil->vector[v] + weight * ((const Vector *)row)[v];
}

INLINE void gather_particle(Batch *restrict batch, const Patch *patch, int p, int dimensions, int shape,
                            int refinement)
{
    const Real *quads = patch_field(patch, batch->corner[p], 0),
               *pairs = patch_field(patch, batch->corner[p], QUAD);
    Pencil first, last;
    UNROLL
    for (int i = 0; i < span(dimensions, shape, X); i++) {
        UNROLL
        for (int j = 0; j < span(dimensions, shape, Y); j++) {
            Vector weight =
                SPREAD(weight_of(batch, p, X, i, dimensions)) * SPREAD(weight_of(batch, p, Y, j, dimensions));
            ptrdiff_t row = node_offset(dimensions, shape, refinement, i, j, 0);
            add_row(&first, quads + QUAD * row, QUAD * (shape + 1), weight, i + j == 0);
            add_row(&last, pairs + PAIR * row, PAIR * (shape + 1), weight, i + j == 0);
        }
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

INLINE void gather(Batch *restrict batch, const Patch *patch, int dimensions, int shape, int refinement)
{
    weigh(batch, dimensions, shape, refinement);
    for (int p = 0; p < BATCH; p++)
        batch->corner[p] = node_offset(dimensions, shape, refinement, batch->node[X][p], batch->node[Y][p],
                                       batch->node[Z][p]);
    const Patch own = *patch;
    for (int p = 0; p < batch->count; p++)
        gather_particle(batch, &own, p, dimensions, shape, refinement);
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
                        int dimensions, int shape)
{
    if (!push->gathers)
        memset(batch->field, 0, sizeof batch->field);
    else if (patch->refinement == 1)
        gather(batch, patch, dimensions, shape, 1);
    else
        gather(batch, patch, dimensions, shape, 2);
    if (!push->gathers || patch->refinement != 1)
        weigh(batch, dimensions, shape, 1);
    for (int c = 0; c < COMPONENTS; c++)
        for (int p = 0, count = push->external[c] ? batch->count : 0; p < count; p++)
            batch->field[c][p] += push->external[c][start + p];
}

INLINE Triple load(Real (*rows)[BATCH], int p)
{
    return (Triple){rows[X][p], rows[Y][p], rows[Z][p]};
}

INLINE void store(Real (*rows)[BATCH], int p, Triple value)
{
    rows[X][p] = value.x;
    rows[Y][p] = value.y;
    rows[Z][p] = value.z;
}

/* This is momentum_change, cut into loops whose chains of roots and divisions are short enough to overlap. */
INLINE void kick_and_turn(Batch *restrict batch, Real kick, float dither, int rotations, bool implicit)
{
    Real *const u[AXES] = {batch->column[MOMENTUM + X], batch->column[MOMENTUM + Y],
                           batch->column[MOMENTUM + Z]};
    Real(*change)[BATCH] = batch->velocity;
    Guards *guards = batch->momentum_guards;
    int count = batch->count;
    INDEPENDENT
    for (int p = 0; p < count; p++) {
        Triple electric = times(kick, load(batch->field, p));
        store(change, p, electric);
        batch->gamma[p] = (Real)rotations * turning_gamma(plus(triple_at(u, p), electric),
                                                          times(kick, load(batch->field + BX, p)), implicit);
    }
    for (int n = 0; n < rotations; n++) {
        INDEPENDENT
        for (int p = 0; p < count; p++)
            store(change, p,
                  plus(load(change, p),
                       rotation_change(plus(triple_at(u, p), load(change, p)),
                                       times(kick, load(batch->field + BX, p)), batch->gamma[p])));
    }
    INDEPENDENT
    for (int p = 0; p < count; p++)
        momentum_add(u, guards, p, plus(load(change, p), times(kick, load(batch->field, p))), dither);
    INDEPENDENT
    for (int p = 0; p < count; p++)
        store(batch->velocity, p, times(1 / lorentz_factor(triple_at(u, p)), triple_at(u, p)));
}

static void accelerate(Batch *restrict batch, const Push *push)
{
    if (push->pusher == PUSHER_HIGUERA_CARY)
        kick_and_turn(batch, push->kick, push->dither, 1, true);
    else
        kick_and_turn(batch, push->kick, push->dither, pusher_rotations(push->pusher), false);
}

/* Takes the particles to the end of the step along an axis. Few tiles are stretched or touch a wall. */
static void move(Batch *restrict batch, const Push *push, int a)
{
    Real *restrict position = batch->column[POSITION + a], *restrict momentum = batch->column[MOMENTUM + a];
    Guards *restrict guards = batch->position_guards;
    const TileAxis axis = push->axis[a];
    const Real courant = push->courant[a];
    const float dither = push->dither;
    int count = batch->count;
    if (axis.stretch.excess == 0 && !isfinite(axis.low_wall) && !isfinite(axis.high_wall)) {
        for (int p = 0; p < count; p++) {
            Guarded end = position_plus(guarded_load(position, guards, a, p), courant * batch->velocity[a][p],
                                        axis.format, dither);
            guarded_store(position, guards, a, p, storable(end, axis.origin));
        }
        return;
    }
    for (int p = 0; p < count; p++) {
        Guarded end = moved(guarded_load(position, guards, a, p), &momentum[p],
                            courant * batch->velocity[a][p], &axis, dither);
        guarded_store(position, guards, a, p, storable(end, axis.origin));
    }
}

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

/* What a move does to four nodes along z, in each quad of a tier. The change comes divided by 12. */
typedef struct {
    Tier mean, change, flux;
} Run;

/* A particle's values for the nodes of a tier, which start at `first`. Those from `count` on are 0. */
#define TIER_AT(values, p, first, count) \
    TIER_OF((values)[first][p], (first) + 1 < (count) ? (values)[(first) + 1][p] : 0)

/* A current is its own axis's flux, times mean·mean + change·change/12 of the other two. This adds those
 * along the outer axis and along z. Nothing flows out of the last node. */
INLINE void deposit_outer_and_z(Quad *restrict corner, const Batch *restrict batch, int p, const Run *z,
                                int more, int dimensions, int shape)
{
    int inner = inner_axis(dimensions), outer = X + Y - inner, nodes = span(dimensions, shape + more, inner);
    bool present = has_axis(dimensions, inner);
    const Tier twelfth = z->flux * (Real)(1.0 / 12);
    UNROLL
    for (int j = 0; j < nodes; j += TIER_QUADS) {
        Tier mean = present ? TIER_AT(batch->mean[inner], p, j, nodes) : TIER_OF((Real)1, (Real)0);
        Tier change = present ? TIER_AT(batch->change[inner], p, j, nodes) : (Tier){0};
        Tier share = present ? mean * z->mean + change * z->change : mean * z->mean;
        UNROLL
        for (int i = 0; i < span(dimensions, shape + more - 1, outer); i++)
            *(Tier *)(corner + current_quad(dimensions, shape, i, j, 0, outer)) +=
                batch->flux[outer][i][p] * share;
        mean *= z->flux;
        change *= twelfth;
        UNROLL
        for (int i = 0; i < span(dimensions, shape + more, outer); i++) {
            Tier *sum = (Tier *)(corner + current_quad(dimensions, shape, i, j, 0, Z));
            *sum = has_axis(dimensions, outer)
                       ? *sum + batch->mean[outer][i][p] * mean + batch->change[outer][i][p] * change
                       : *sum + mean;
        }
    }
}

INLINE void deposit_inner(Quad *restrict corner, const Batch *restrict batch, int p, const Run *z, int more,
                          int dimensions, int shape)
{
    int inner = inner_axis(dimensions), outer = X + Y - inner,
        faces = span(dimensions, shape + more - 1, inner);
    UNROLL
    for (int i = 0; i < span(dimensions, shape + more, outer); i++) {
        Tier share = has_axis(dimensions, outer)
                         ? batch->mean[outer][i][p] * z->mean + batch->change[outer][i][p] * z->change
                         : z->mean;
        UNROLL
        for (int j = 0; j < faces; j += TIER_QUADS)
            *(Tier *)(corner + current_quad(dimensions, shape, i, j, 0, inner)) +=
                TIER_AT(batch->flux[inner], p, j, faces) * share;
    }
}

INLINE void last_nodes(Tier *tier, const Real values[MAX_SHAPE + 2][BATCH], int p, int shape)
{
    const Quad quad = {values[QUAD][p], shape >= QUAD ? values[QUAD + 1][p] : 0, 0, 0};
    *tier = TIER_FROM(quad);
}

/* `more` is 1 if the move may touch one node more across z. */
INLINE void deposit_particle(const Batch *restrict batch, Real *restrict current, int p, int more,
                             int dimensions, int shape)
{
    Quad *corner = (Quad *)current + batch->corner[p];
    Run z = {TIER_FROM(batch->mean_z[p]), TIER_FROM(batch->change_z[p]), TIER_FROM(batch->flux_z[p])};
    for (int node = 0;; node += QUAD, corner += current_quad(dimensions, shape, 0, 0, QUAD, 0)) {
        z.change *= (Real)(1.0 / 12);
        deposit_outer_and_z(corner, batch, p, &z, more, dimensions, shape);
        deposit_inner(corner, batch, p, &z, more, dimensions, shape);
        if (__builtin_expect(node + QUAD > shape + batch->crossed[Z][p], 1))
            return;
        last_nodes(&z.mean, batch->mean[Z], p, shape);
        last_nodes(&z.change, batch->change[Z], p, shape);
        last_nodes(&z.flux, batch->flux[Z], p, shape);
    }
}

INLINE void deposit(Batch *restrict batch, Real *restrict current, int dimensions, int shape)
{
    int inner = inner_axis(dimensions);
    for (int p = 0; p < BATCH; p++)
        batch->corner[p] = current_quad(dimensions, shape, batch->node[X + Y - inner][p],
                                        batch->node[inner][p], batch->node[Z][p], 0);
    for (int p = 0; p < batch->count; p += QUAD) {
        transpose(&batch->mean_z[p], &batch->mean[Z][0][p], BATCH, shape + 2);
        transpose(&batch->change_z[p], &batch->change[Z][0][p], BATCH, shape + 2);
        transpose(&batch->flux_z[p], &batch->flux[Z][0][p], BATCH, shape + 1);
    }
    for (int p = 0; p < batch->count; p++)
        if ((has_axis(dimensions, X) ? batch->crossed[X][p] : 0) |
            (has_axis(dimensions, Y) ? batch->crossed[Y][p] : 0))
            deposit_particle(batch, current, p, 1, dimensions, shape);
        else
            deposit_particle(batch, current, p, 0, dimensions, shape);
}

INLINE void push_tile(const Tile *tile, const Patch *patch, const Push *push, int dimensions, int shape)
{
    Batch batch;
    memset(batch.node, 0, sizeof batch.node);
    for (int start = 0; start < tile->count; start += BATCH) {
        batch.count = min_int(BATCH, tile->count - start);
        for (int c = 0; c < COLUMNS; c++)
            batch.column[c] = tile->column[c] ? tile->column[c] + start : NULL;
        if (HAS_GUARD_BITS) {
            batch.position_guards = tile->position_guards + start;
            batch.momentum_guards = tile->momentum_guards + start;
        }
        find_fields(&batch, patch, push, start, dimensions, shape);
        accelerate(&batch, push);
        for (int a = 0; a < AXES; a++)
            if (has_axis(dimensions, a)) {
                move(&batch, push, a);
                find_shape_changes(&batch, push, a, shape);
            } else {
                coast(&batch, push, a);
            }
        if (push->deposits)
            deposit(&batch, patch->current, dimensions, shape);
    }
}

#define EACH_SHAPE(DO, dimensions) \
    DO(dimensions, 0) DO(dimensions, 1) DO(dimensions, 2) DO(dimensions, 3) DO(dimensions, 4)
#define EACH_VARIANT(DO) EACH_SHAPE(DO, 1) EACH_SHAPE(DO, 2) EACH_SHAPE(DO, 3)

#define DEFINE_VARIANT(dimensions, shape)                                                            \
    static void push_##dimensions##d_##shape(const Tile *tile, const Patch *patch, const Push *push) \
    {                                                                                                \
        push_tile(tile, patch, push, dimensions, shape);                                             \
    }
#define LIST_VARIANT(dimensions, shape) [dimensions][shape] = push_##dimensions##d_##shape,

EACH_VARIANT(DEFINE_VARIANT)

void KERNEL(tile_push)(const Tile *tile, const Patch *patch, const Push *push)
{
    static TilePush *const variant[AXES + 1][MAX_SHAPE + 1] = {EACH_VARIANT(LIST_VARIANT)};
    variant[patch->dimensions][patch->shape](tile, patch, push);
}
