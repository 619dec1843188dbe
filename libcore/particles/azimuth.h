/* What a cylinder adds to the pass over a tile, for push_kernel.c.
 *
 * A particle is pushed with Cartesian fields, and moves in a straight line. To the gather and to Esirkepov's
 * deposit, the harmonics of its azimuth are simply its shape along θ. */
#pragma once

#include "libcore/grid/harmonics.h"
#include "libcore/particles/batch.h"

INLINE Azimuth azimuth_at(const Azimuths *azimuths, int p)
{
    return (Azimuth){azimuths->cos[p], azimuths->sin[p]};
}

INLINE void azimuth_store(Azimuths *azimuths, int p, Azimuth azimuth)
{
    azimuths->cos[p] = azimuth.cos;
    azimuths->sin[p] = azimuth.sin;
}

static void find_azimuths(Azimuths *restrict azimuths, const Batch *batch, FixedPoint format)
{
    const Real *turns = batch->column[POSITION + Y];
    const Guards *guards = batch->position_guards;
    int count = batch->count;
    INDEPENDENT
    for (int p = 0; p < count; p++)
        azimuth_store(azimuths, p, azimuth_of(position_joined(guarded_load(turns, guards, Y, p), format)));
}

static void find_harmonics(Batch *restrict batch, const Push *push, int harmonics)
{
    find_azimuths(&batch->before, batch, push->axis[Y].format);
    int count = batch->count;
    for (int h = 1; h < harmonics; h += 2) {
        INDEPENDENT
        for (int p = 0; p < count; p++) {
            Azimuth multiple = azimuth_at(&batch->before, p);
            if (h > 1)
                multiple =
                    azimuth_sum(multiple, (Azimuth){batch->harmonic[h - 2][p], batch->harmonic[h - 1][p]});
            batch->harmonic[h][p] = (Real)multiple.cos;
            batch->harmonic[h + 1][p] = (Real)multiple.sin;
        }
    }
}

static void turn_fields_to_cartesian(Batch *restrict batch)
{
    int count = batch->count;
    INDEPENDENT
    for (int p = 0; p < count; p++) {
        Real cosine = (Real)batch->before.cos[p], sine = (Real)batch->before.sin[p];
        UNROLL
        for (int c = EX; c <= BX; c += AXES) {
            Real radial = batch->field[c + X][p], azimuthal = batch->field[c + Y][p];
            batch->field[c + X][p] = cosine * radial - sine * azimuthal;
            batch->field[c + Y][p] = sine * radial + cosine * azimuthal;
        }
    }
}

/* For a tangent up to 1/8. */
INLINE Real small_arctangent(Real tangent)
{
    Real sum = 0;
    UNROLL
    for (int n = 15; n > 0; n -= 2)
        sum = 1 / (Real)n - sum * (tangent * tangent);
    return tangent * sum;
}

/* Finds the angle that each move passes, and replaces velocity[X] by the mean speed away from the axis. */
static void resolve_moves(Batch *restrict batch, const Push *push)
{
    const TileAxis axis = push->axis[X];
    const Real *position = batch->column[POSITION + X], crossing = 1 / push->courant[X];
    Real radius[BATCH], ahead[BATCH], aside[BATCH]; /* in units of c·dt */
    int count = batch->count, wide = 0;
    for (int p = 0; p < count; p++)
        radius[p] =
            crossing * (Real)(axis.stretch.excess != 0 ? stretch_map(axis.stretch, axis.origin + position[p])
                                                       : axis.origin + position[p]);
    INDEPENDENT
    for (int p = 0; p < count; p++) {
        Real cosine = (Real)batch->before.cos[p], sine = (Real)batch->before.sin[p];
        Real outwards = cosine * batch->velocity[X][p] + sine * batch->velocity[Y][p];
        aside[p] = cosine * batch->velocity[Y][p] - sine * batch->velocity[X][p];
        ahead[p] = radius[p] + outwards;
        Real end = real_sqrt(ahead[p] * ahead[p] + aside[p] * aside[p]);
        batch->velocity[X][p] = (outwards * (radius[p] + ahead[p]) + aside[p] * aside[p]) / (end + radius[p]);
        batch->angle[p] = 2 * small_arctangent(aside[p] / (end + ahead[p]));
        wide |= !(4 * aside[p] < ahead[p]) | !(-4 * aside[p] < ahead[p]) | (radius[p] <= 0);
    }
    for (int p = 0; wide && p < count; p++)
        if (!(4 * fabs(aside[p]) < ahead[p]) || radius[p] <= 0) {
            batch->velocity[X][p] = (Real)hypot(ahead[p], aside[p]) - radius[p];
            batch->angle[p] = (Real)atan2(aside[p], ahead[p]);
        }
}

static void move_around(Batch *restrict batch, const Push *push)
{
    Real *restrict turns = batch->column[POSITION + Y];
    Guards *restrict guards = batch->position_guards;
    const FixedPoint format = push->axis[Y].format;
    const float dither = push->dither;
    int count = batch->count;
    for (int p = 0; p < count; p++) {
        Guarded end = storable(position_plus(guarded_load(turns, guards, Y, p),
                                             batch->angle[p] * (Real)(0.5 / M_PI), format, dither),
                               0);
        end.value += end.value < 0 ? 1 : end.value >= 1 ? -1 : 0;
        guarded_store(turns, guards, Y, p, end);
    }
    find_azimuths(&batch->after, batch, format);
}

/* Reverses the radial momentum of the particles whose `direction` is negative. */
static void reflect_in_wall(Batch *restrict batch, const Real *direction, float dither)
{
    for (int p = 0; p < batch->count; p++) {
        const Triple normal = {(Real)batch->after.cos[p], (Real)batch->after.sin[p], 0};
        Real *const *u = batch->column + MOMENTUM;
        if (direction[p] < 0)
            momentum_add(u, batch->momentum_guards, p, times(-2 * dot(normal, triple_at(u, p)), normal),
                         dither);
    }
}

/* What the move does to the mode 0, in the first row of the arrays along θ. */
static void find_mean_change(Batch *restrict batch, const Push *push)
{
    const Real *weight = batch->column[WEIGHT], strength = push->charge / push->courant[X];
    int count = batch->count;
    INDEPENDENT
    for (int p = 0; p < count; p++) {
        batch->mean[Y][0][p] = 1;
        batch->change[Y][0][p] = 0;
        batch->flux[Y][0][p] = strength * weight[p] * batch->angle[p];
    }
}

/* The same for a higher mode, in two rows from `row`. `ends` has the multiples of the azimuths before and
 * after the move for the mode below, and gets those of this one. */
INLINE void find_mode_change(Batch *restrict batch, Azimuths ends[restrict 2], const Push *push, int mode,
                             int row)
{
    const Real *weight = batch->column[WEIGHT], strength = push->charge / (push->courant[X] * (Real)mode);
    int count = batch->count;
    INDEPENDENT
    for (int p = 0; p < count; p++) {
        Azimuth before = azimuth_at(&batch->before, p), after = azimuth_at(&batch->after, p);
        if (mode > 1) {
            before = azimuth_sum(before, azimuth_at(&ends[0], p));
            after = azimuth_sum(after, azimuth_at(&ends[1], p));
        }
        azimuth_store(&ends[0], p, before);
        azimuth_store(&ends[1], p, after);
        Real of_cosine = (Real)(2 * (after.cos - before.cos)), of_sine = (Real)(2 * (after.sin - before.sin));
        batch->mean[Y][row][p] = (Real)(before.cos + after.cos);
        batch->mean[Y][row + 1][p] = (Real)(before.sin + after.sin);
        batch->change[Y][row][p] = of_cosine;
        batch->change[Y][row + 1][p] = of_sine;
        batch->flux[Y][row][p] = strength * weight[p] * of_sine;
        batch->flux[Y][row + 1][p] = -strength * weight[p] * of_cosine;
    }
}
