/* Particles go through in batches. Weights and the push are vectorised across the particles of a batch, and
 * the gather and the deposit across the components of a node, which pays at any number of particles per cell.
 * `dimensions` and `shape` are constants in every function here, once it is inlined. */
#include "libcore/particles/push.h"

#include "libcore/base/vector.h"
#include <string.h>

enum { BATCH = 32 };

/* The fields of a node fill whole vectors, and its current one. */
enum {
    SLOT_LANES = (int)LANES < (int)FIELD_SLOTS ? (int)LANES : (int)FIELD_SLOTS,
    SLOT_VECTORS = FIELD_SLOTS / SLOT_LANES
};
typedef Real FieldSlots VECTOR_OF(SLOT_LANES * sizeof(Real));
typedef Real CurrentSlots VECTOR_OF(CURRENT_SLOTS * sizeof(Real));

typedef struct {
    _Alignas(VECTOR_BYTES) Real weight[AXES][MAX_SHAPE + 1][BATCH];
    Real field[2 * AXES][BATCH];
    Real velocity[AXES][BATCH], turn[AXES][BATCH];
    Real mean[AXES][MAX_SHAPE + 2][BATCH], change[AXES][MAX_SHAPE + 2][BATCH],
        flux[AXES][MAX_SHAPE + 2][BATCH];
    Real strength[AXES][BATCH]; /* turns the flux into a current */
    int node[AXES][BATCH];      /* the first that the particle touches */
    int crossed[AXES][BATCH];   /* 1 if its move touches one node more */
    Real *column[COLUMNS];
    int count;
} Batch;

/* The nodes that a particle at rest touches along an axis. */
INLINE int span(int dimensions, int shape, int axis)
{
    return has_axis(dimensions, axis) ? shape + 1 : 1;
}

INLINE ptrdiff_t node_offset(int dimensions, int shape, int refinement, int i, int j, int k)
{
    return (i * patch_nodes(dimensions, shape, refinement, Y) + j) *
               patch_nodes(dimensions, shape, refinement, Z) +
           k;
}

INLINE ptrdiff_t first_node(const Batch *batch, int p, int dimensions, int shape, int refinement)
{
    return node_offset(dimensions, shape, refinement, has_axis(dimensions, X) ? batch->node[X][p] : 0,
                       has_axis(dimensions, Y) ? batch->node[Y][p] : 0, batch->node[Z][p]);
}

INLINE void weigh(Batch *restrict batch, int dimensions, int shape, int refinement)
{
    for (int a = 0; a < AXES; a++) {
        const Real *restrict position = batch->column[POSITION + a];
        for (int p = 0, count = has_axis(dimensions, a) ? batch->count : 0; p < count; p++) {
            Real coordinate = shape_coordinate(shape, (Real)refinement * position[p]), weight[MAX_SHAPE + 1];
            int node = (int)coordinate;
            shape_weights(shape, coordinate - (Real)node, weight);
            batch->node[a][p] = node;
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

INLINE void gather(Batch *restrict batch, const Real *restrict fields, int p, int dimensions, int shape,
                   int refinement)
{
    const FieldSlots *corner =
        (const FieldSlots *)(fields + FIELD_SLOTS * first_node(batch, p, dimensions, shape, refinement));
    FieldSlots pencil[MAX_SHAPE + 1][SLOT_VECTORS];
    UNROLL
    for (int i = 0; i < span(dimensions, shape, X); i++) {
        UNROLL
        for (int j = 0; j < span(dimensions, shape, Y); j++) {
            Real weight = weight_of(batch, p, X, i, dimensions) * weight_of(batch, p, Y, j, dimensions);
            UNROLL
            for (int k = 0; k <= shape; k++) {
                const FieldSlots *node =
                    corner + SLOT_VECTORS * node_offset(dimensions, shape, refinement, i, j, k);
                UNROLL
                for (int v = 0; v < SLOT_VECTORS; v++)
                    pencil[k][v] = i + j ? pencil[k][v] + weight * node[v] : weight * node[v];
            }
        }
    }
    UNROLL
    for (int v = 0; v < SLOT_VECTORS; v++) {
        FieldSlots sum = batch->weight[Z][0][p] * pencil[0][v];
        UNROLL
        for (int k = 1; k <= shape; k++)
            sum += batch->weight[Z][k][p] * pencil[k][v];
        UNROLL
        for (int lane = 0; lane < SLOT_LANES; lane++)
            if (v * SLOT_LANES + lane < 2 * AXES)
                batch->field[v * SLOT_LANES + lane][p] = sum[lane];
    }
}

/* Leaves the fields at the particles, and their weights on the grid. */
INLINE void find_fields(Batch *restrict batch, const Patch *patch, const Push *push, int start,
                        int dimensions, int shape)
{
    if (push->gathers && patch->refinement == 2) {
        weigh(batch, dimensions, shape, 2);
        for (int p = 0; p < batch->count; p++)
            gather(batch, patch->fields, p, dimensions, shape, 2);
    }
    weigh(batch, dimensions, shape, 1);
    if (!push->gathers)
        memset(batch->field, 0, sizeof batch->field);
    else if (patch->refinement == 1)
        for (int p = 0; p < batch->count; p++)
            gather(batch, patch->fields, p, dimensions, shape, 1);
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

INLINE void start_push(Batch *restrict batch, Real kick, Real rotations, bool implicit)
{
    const Real *ux = batch->column[MOMENTUM + X], *uy = batch->column[MOMENTUM + Y],
               *uz = batch->column[MOMENTUM + Z];
    INDEPENDENT
    for (int p = 0; p < batch->count; p++) {
        Triple u = plus((Triple){ux[p], uy[p], uz[p]}, times(kick, load(batch->field, p)));
        Triple magnetic = times(kick, load(batch->field + BX, p));
        store(batch->velocity, p, u);
        store(batch->turn, p, times(1 / (rotations * turning_gamma(u, magnetic, implicit)), magnetic));
    }
}

/* This is `pushed`, cut into loops whose chains of roots and divisions are short enough to overlap. */
static void accelerate(Batch *restrict batch, Real kick, Pusher pusher)
{
    if (pusher == PUSHER_HIGUERA_CARY)
        start_push(batch, kick, 1, true);
    else
        start_push(batch, kick, (Real)pusher_rotations(pusher), false);
    for (int n = 0; n < pusher_rotations(pusher); n++)
        for (int p = 0; p < batch->count; p++)
            store(batch->velocity, p, rotated(load(batch->velocity, p), load(batch->turn, p)));
    Real *ux = batch->column[MOMENTUM + X], *uy = batch->column[MOMENTUM + Y],
         *uz = batch->column[MOMENTUM + Z];
    INDEPENDENT
    for (int p = 0; p < batch->count; p++) {
        Triple u = plus(load(batch->velocity, p), times(kick, load(batch->field, p)));
        ux[p] = u.x;
        uy[p] = u.y;
        uz[p] = u.z;
        store(batch->velocity, p, times(1 / lorentz_factor(u), u));
    }
}

/* Takes the particles to the end of the step along an axis. Few tiles are stretched or touch a wall. */
static void move(Batch *restrict batch, const Push *push, int a)
{
    Real *restrict position = batch->column[POSITION + a], *restrict momentum = batch->column[MOMENTUM + a];
    const Stretch stretch = push->stretch[a];
    const double origin = push->origin[a];
    const Real courant = push->courant[a], low = push->wall[a][LOW], high = push->wall[a][HIGH];
    if (stretch.excess != 0)
        for (int p = 0; p < batch->count; p++)
            position[p] += (Real)stretch_move(stretch, origin + position[p], courant * batch->velocity[a][p]);
    else
        for (int p = 0; p < batch->count; p++)
            position[p] += courant * batch->velocity[a][p];
    for (int p = 0, count = isfinite(low) || isfinite(high) ? batch->count : 0; p < count; p++)
        if (position[p] < low || position[p] > high) {
            position[p] = reflected(position[p], low, high);
            momentum[p] = -momentum[p];
        }
    for (int p = 0; p < batch->count; p++)
        position[p] = storable(position[p], origin);
}

/* What the move does to the nodes along an axis. A particle that has met a wall is deposited straight to
 * where it ends up, which keeps Gauss's law. */
INLINE void trace(Batch *restrict batch, const Push *push, int a, int shape)
{
    const Real *position = batch->column[POSITION + a], *weight = batch->column[WEIGHT];
    Real strength = push->charge / push->courant[a];
    int count = batch->count;
    INDEPENDENT
    for (int p = 0; p < count; p++) {
        /* A NaN fails both comparisons, which keeps it inside the patch until the sweep reports it. */
        Real coordinate = shape_coordinate(shape, position[p]), node = (Real)batch->node[a][p];
        Real up = coordinate >= node + 1 ? 1 : 0, down = coordinate < node ? 1 : 0, shift = up - down;
        Real before[MAX_SHAPE + 1], after[MAX_SHAPE + 1];
        shape_weights(shape, coordinate - (node + shift), after);
        UNROLL
        for (int k = 0; k <= shape; k++)
            before[k] = batch->weight[a][k][p];

        Passage passage = {0};
        UNROLL
        for (int k = 0; k <= shape + 1; k++) {
            passage = shape_passage(shape_aligned(shape, before, k, down), shape_aligned(shape, after, k, up),
                                    passage.flux);
            batch->mean[a][k][p] = passage.mean;
            batch->change[a][k][p] = passage.change;
            batch->flux[a][k][p] = passage.flux;
        }
        batch->node[a][p] = (int)(node - down);
        batch->crossed[a][p] = (int)(up + down);
        batch->strength[a][p] = strength * weight[p];
    }
}

/* Along an absent axis, the current is simply charge times velocity. */
INLINE void coast(Batch *restrict batch, const Push *push, int a)
{
    const Real *restrict weight = batch->column[WEIGHT];
    for (int p = 0; p < batch->count; p++)
        batch->strength[a][p] = push->charge * weight[p] * batch->velocity[a][p];
}

/* The factors that node k of an axis gives to (Jx, Jy, Jz). A current is the product of the three axes'
 * `mean`, plus a twelfth of the product of their `change`; along its own axis, both are the flux. */
typedef struct {
    CurrentSlots mean, change;
} Factors;

INLINE void factors_of(Factors *factors, const Batch *batch, int p, int a, int k, int dimensions)
{
    bool present = has_axis(dimensions, a);
    Real mean = present ? batch->mean[a][k][p] : 1, change = present ? batch->change[a][k][p] : 0;
    factors->mean = (CurrentSlots){mean, mean, mean, mean};
    factors->change = (CurrentSlots){change, change, change, change};
    factors->mean[a] = factors->change[a] = present ? batch->flux[a][k][p] : 1;
}

INLINE void deposit_block(const Batch *restrict batch, Real *restrict current, int p, const int nodes[AXES],
                          int dimensions, int shape)
{
    CurrentSlots *corner = (CurrentSlots *)current + first_node(batch, p, dimensions, shape, 1);
    CurrentSlots strength = {batch->strength[X][p], batch->strength[Y][p], batch->strength[Z][p], 0};
    Factors x, y[MAX_SHAPE + 2], z[MAX_SHAPE + 2];
    UNROLL
    for (int k = 0; k < nodes[Z]; k++)
        factors_of(&z[k], batch, p, Z, k, dimensions);
    UNROLL
    for (int j = 0; j < nodes[Y]; j++) {
        factors_of(&y[j], batch, p, Y, j, dimensions);
        y[j].mean *= strength;
        y[j].change *= strength * (Real)(1.0 / 12);
    }
    for (int i = 0; i < nodes[X]; i++) {
        factors_of(&x, batch, p, X, i, dimensions);
        UNROLL
        for (int j = 0; j < nodes[Y]; j++) {
            CurrentSlots mean = x.mean * y[j].mean, change = x.change * y[j].change;
            CurrentSlots *row = corner + node_offset(dimensions, shape, 1, i, j, 0);
            UNROLL
            for (int k = 0; k < nodes[Z]; k++)
                row[k] = row[k] + mean * z[k].mean + change * z[k].change;
        }
    }
}

/* Each count of nodes along y and z gets its own unrolled code. Most particles take the smallest. */
INLINE void deposit(const Batch *restrict batch, Real *restrict current, int p, int dimensions, int shape)
{
    int crossed[AXES];
    UNROLL
    for (int a = 0; a < AXES; a++)
        crossed[a] = has_axis(dimensions, a) ? batch->crossed[a][p] : 0;
    UNROLL
    for (int more_y = 0; more_y <= has_axis(dimensions, Y); more_y++) {
        UNROLL
        for (int more_z = 0; more_z <= 1; more_z++) {
            int nodes[AXES] = {span(dimensions, shape, X) + crossed[X], span(dimensions, shape, Y) + more_y,
                               span(dimensions, shape, Z) + more_z};
            if (crossed[Y] == more_y && crossed[Z] == more_z)
                deposit_block(batch, current, p, nodes, dimensions, shape);
        }
    }
}

INLINE void push_tile(const Tile *tile, const Patch *patch, const Push *push, int dimensions, int shape)
{
    Batch batch;
    for (int start = 0; start < tile->count; start += BATCH) {
        batch.count = min_int(BATCH, tile->count - start);
        for (int c = 0; c < COLUMNS; c++)
            batch.column[c] = tile->column[c] ? tile->column[c] + start : NULL;
        find_fields(&batch, patch, push, start, dimensions, shape);
        accelerate(&batch, push->kick, push->pusher);
        for (int a = 0; a < AXES; a++)
            if (has_axis(dimensions, a)) {
                move(&batch, push, a);
                trace(&batch, push, a, shape);
            } else {
                coast(&batch, push, a);
            }
        for (int p = 0; push->deposits && p < batch.count; p++)
            deposit(&batch, patch->current, p, dimensions, shape);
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
