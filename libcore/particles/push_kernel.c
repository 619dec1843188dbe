/* The CPU's gather, push and deposit, in one pass over a tile. Particles go through in batches, across which
 * the push is vectorised. `geometry` and `shape` are constants in every function here, once it is inlined.
 */
#include "libcore/particles/push.h"

#include "libcore/particles/deposit.h"
#include "libcore/particles/gather.h"

#include <string.h>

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

/* This is momentum_change, cut into loops whose chains of roots and divisions are short enough to overlap. It
 * leaves all but the last half kick in the batch's velocities. */
INLINE void kick_and_turn(Batch *restrict batch, Real *const u[AXES], Real kick, int rotations, bool implicit)
{
    Real(*change)[BATCH] = batch->velocity;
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
}

INLINE void apply_pusher(Batch *restrict batch, Real *const u[AXES], Real kick, Pusher pusher)
{
    if (pusher == PUSHER_HIGUERA_CARY)
        kick_and_turn(batch, u, kick, 1, true);
    else
        kick_and_turn(batch, u, kick, pusher_rotations(pusher), false);
}

static void accelerate(Batch *restrict batch, const Push *push)
{
    Real *const u[AXES] = {batch->column[MOMENTUM + X], batch->column[MOMENTUM + Y],
                           batch->column[MOMENTUM + Z]};
    Guards *guards = batch->momentum_guards;
    const Real kick = push->kick;
    const float dither = push->dither;
    int count = batch->count;
    apply_pusher(batch, u, kick, push->pusher);
    INDEPENDENT
    for (int p = 0; p < count; p++)
        momentum_add(u, guards, p, plus(load(batch->velocity, p), times(kick, load(batch->field, p))),
                     dither);
    INDEPENDENT
    for (int p = 0; p < count; p++)
        store(batch->velocity, p, times(1 / lorentz_factor(triple_at(u, p)), triple_at(u, p)));
}

static void accelerate_boosted(Batch *restrict batch, const Push *push)
{
    Real *const u[AXES] = {batch->column[MOMENTUM + X], batch->column[MOMENTUM + Y],
                           batch->column[MOMENTUM + Z]};
    Guards *guards = batch->momentum_guards;
    const Real kick = push->kick, *z = batch->column[POSITION + Z];
    const float dither = push->dither;
    const PushBoost boost = push->boost;
    Real boosted[AXES][BATCH], gamma[BATCH];
    int count = batch->count;
    INDEPENDENT
    for (int p = 0; p < count; p++) {
        BoostedPush seen = push_to_boosted(triple_at(u, p), times(kick, load(batch->field, p)),
                                           times(kick, load(batch->field + BX, p)), z[p], boost);
        store(boosted, p, seen.u);
        store(batch->field, p, seen.electric);
        store(batch->field + BX, p, seen.magnetic);
        gamma[p] = seen.gamma;
    }
    apply_pusher(batch, (Real *const[]){boosted[X], boosted[Y], boosted[Z]}, 1, push->pusher);
    INDEPENDENT
    for (int p = 0; p < count; p++) {
        Triple change = plus(load(batch->velocity, p), load(batch->field, p));
        momentum_add(u, guards, p, change_to_laboratory(change, load(boosted, p), gamma[p], boost), dither);
    }
    INDEPENDENT
    for (int p = 0; p < count; p++)
        store(batch->velocity, p, boosted_velocity(triple_at(u, p), boost));
}

/* Takes the particles to the end of the step along an axis. Few tiles are stretched or touch a wall, which
 * reverses `momentum`. */
static void move(Batch *restrict batch, const Push *push, int a, Real *restrict momentum)
{
    Real *restrict position = batch->column[POSITION + a];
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

static void move_across_cylinder(Batch *restrict batch, const Push *push)
{
    Real direction[BATCH];
    for (int p = 0; p < BATCH; p++)
        direction[p] = 1;
    resolve_moves(batch, push);
    move(batch, push, X, direction);
    move_around(batch, push);
    if (isfinite(push->axis[X].high_wall))
        reflect_in_wall(batch, direction, push->dither);
}

static void copy_fields(const Batch *batch, const Push *push, int start)
{
    for (int c = 0; c < COMPONENTS; c++)
        memcpy(push->gathered[c] + start, batch->field[c], sizeof(Real) * (size_t)batch->count);
}

/* The rest of the pass then sees particles of one charge. */
static void apply_charge_states(Batch *restrict batch, const Real *restrict charge)
{
    int count = batch->count;
    for (int c = 0; c < COMPONENTS; c++)
        for (int p = 0; p < count; p++)
            batch->field[c][p] *= charge[p];
    for (int p = 0; p < count; p++)
        batch->charged_weight[p] = batch->column[WEIGHT][p] * charge[p];
    batch->column[WEIGHT] = batch->charged_weight;
}

static void add_detours(Batch *restrict batch, const Triple *detour)
{
    for (int p = 0; p < batch->count; p++)
        store(batch->velocity, p, plus(load(batch->velocity, p), detour[p]));
}

INLINE void push_tile(const Tile *tile, const Patch *patch, const Push *push, Geometry geometry, int shape)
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
        find_fields(&batch, patch, push, start, geometry, shape);
        if (push->gathered[EX]) {
            copy_fields(&batch, push, start);
            continue;
        }
        if (push->charge_state)
            apply_charge_states(&batch, push->charge_state + start);
        (push->boost.gamma > 0 ? accelerate_boosted : accelerate)(&batch, push);
        if (push->detour)
            add_detours(&batch, push->detour + start);
        if (geometry == CYLINDRICAL)
            move_across_cylinder(&batch, push);
        for (int a = 0; a < AXES; a++) {
            if (has_axis(geometry, a) && (geometry != CYLINDRICAL || a == Z))
                move(&batch, push, a, batch.column[MOMENTUM + a]);
            if (has_mesh(geometry, a))
                find_shape_changes(&batch, push, a, shape);
            else if (!has_axis(geometry, a))
                coast(&batch, push, a);
        }
        if (push->deposits)
            deposit(&batch, patch, push, geometry, shape);
    }
}

#define EACH_SHAPE(DO, geometry) \
    DO(geometry, 0) DO(geometry, 1) DO(geometry, 2) DO(geometry, 3) DO(geometry, 4)
#define EACH_VARIANT(DO)         \
    EACH_SHAPE(DO, CARTESIAN_1D) \
    EACH_SHAPE(DO, CARTESIAN_2D) EACH_SHAPE(DO, CARTESIAN_3D) EACH_SHAPE(DO, CYLINDRICAL)

#define DEFINE_VARIANT(geometry, shape)                                                           \
    static void push_##geometry##_##shape(const Tile *tile, const Patch *patch, const Push *push) \
    {                                                                                             \
        push_tile(tile, patch, push, geometry, shape);                                            \
    }
#define LIST_VARIANT(geometry, shape) [geometry][shape] = push_##geometry##_##shape,

EACH_VARIANT(DEFINE_VARIANT)

void KERNEL(tile_push)(const Tile *tile, const Patch *patch, const Push *push)
{
    static TilePush *const variant[CYLINDRICAL + 1][MAX_SHAPE + 1] = {EACH_VARIANT(LIST_VARIANT)};
    variant[patch->geometry][patch->shape](tile, patch, push);
}
