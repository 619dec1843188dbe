#include "libcore/particles/advance.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/grid/halo.h"
#include "libcore/particles/push.h"

#include <omp.h>
#include <stdlib.h>

/* Fewer particles than this are not worth waking the threads for. */
enum { THREADED_PARTICLES = 2048 };

typedef struct {
    const Mover *mover;
    Tiling tiling;
    const Field *nodes, *current;
    double dt;
    bool sort;
    TilePush *push_tile;
} Pass;

Status mover_create(Mover *mover, const Grid *grid, Species *species, int species_count, int shape,
                    const Field *background)
{
    *mover = (Mover){.grid = grid,
                     .species = species,
                     .species_count = species_count,
                     .shape = shape,
                     .background = background};
    size_t outboxes = (size_t)species_count * (size_t)tiling_of(grid).total;
    TRY(ALLOCATE(mover->outboxes, outboxes));
    mover->outbox_count = outboxes;
    TRY(ALLOCATE(mover->patches, omp_get_max_threads()));
    while (mover->patch_count < omp_get_max_threads())
        TRY(patch_create(&mover->patches[mover->patch_count++], grid_dimensions(grid), shape));
    return STATUS_OK;
}

void mover_free(Mover *mover)
{
    for (size_t n = 0; n < mover->outbox_count; n++)
        outbox_free(&mover->outboxes[n]);
    for (int n = 0; n < mover->patch_count; n++)
        patch_free(&mover->patches[n]);
    free(mover->outboxes);
    free(mover->patches);
    *mover = (Mover){0};
}

static Outbox *outboxes_of(const Pass *pass, int species)
{
    return pass->mover->outboxes + (ptrdiff_t)species * pass->tiling.total;
}

static Push push_constants(const Pass *pass, const Species *species, const TilePlace *place)
{
    const Grid *grid = pass->mover->grid;
    /* Fresh momenta belong to the time of the fields, so their first push is half as long. */
    double duration = (pass->dt / 2 - species->momentum_offset) * angular_frequency(grid->wavelength);
    Push push = {.charge = (Real)species->charge,
                 .kick = (Real)(species->charge / species->mass * duration / 2)};
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        push.courant[a] = (Real)(SPEED_OF_LIGHT * pass->dt / axis->spacing);
        push.origin[a] = place->origin[a];
        push.wall[a][LOW] = axis->boundary[LOW] == BOUNDARY_CONDUCTOR ? (Real)-place->corner[a] : -INFINITY;
        push.wall[a][HIGH] =
            axis->boundary[HIGH] == BOUNDARY_CONDUCTOR ? (Real)(axis->cells - place->corner[a]) : INFINITY;
    }
    return push;
}

static Status advance_tile(const Pass *pass, int t, const TilePlace *place, bool *lost)
{
    const Mover *mover = pass->mover;
    const Patch *patch = &mover->patches[omp_get_thread_num()];
    bool loaded = false;
    for (int s = 0; s < mover->species_count; s++) {
        const Species *species = &mover->species[s];
        Tile *tile = &species->tiles[t];
        Outbox *outbox = &outboxes_of(pass, s)[t];
        outbox->count = 0;
        if (!tile->count || (species->immobile && !tile_meets_exit(&pass->tiling, place)))
            continue;
        if (!species->immobile) {
            if (!loaded)
                patch_load(patch, place, pass->nodes);
            loaded = true;
            if (pass->sort)
                TRY(tile_sort(tile, pass->tiling.dimensions));
            Push push = push_constants(pass, species, place);
            pass->push_tile(tile, patch, &push);
        }
        TRY(migrate_sweep(outbox, lost, species, &pass->tiling, t, mover->background, mover->shape));
    }
    if (loaded)
        patch_unload(patch, place, pass->current);
    return STATUS_OK;
}

Status particles_advance(const Mover *mover, const Field *nodes, const Field *current, double dt, bool sort)
{
    const Pass pass = {mover, tiling_of(mover->grid), nodes, current, dt, sort, SELECT_KERNEL(tile_push)};
    int64_t particles = 0;
    for (int s = 0; s < mover->species_count; s++)
        particles += species_count(&mover->species[s]);

    Status status = STATUS_OK;
    bool lost = false;
#pragma omp parallel reduction(| : lost) if (particles >= THREADED_PARTICLES)
    {
        for (int colour = 0; colour < TILE_COLOURS; colour++) {
            int tiles = tiling_colour_count(&pass.tiling, colour);
            if (!tiles)
                continue;
#pragma omp for schedule(dynamic)
            for (int n = 0; n < tiles; n++) {
                int t = tiling_colour_tile(&pass.tiling, colour, n);
                TilePlace place = tiling_place(&pass.tiling, t);
                status_keep(&status, advance_tile(&pass, t, &place, &lost));
            }
        }
#pragma omp for schedule(dynamic, 8)
        for (int t = 0; t < pass.tiling.total; t++)
            for (int s = 0; s < mover->species_count; s++)
                status_keep(&status,
                            migrate_collect(&mover->species[s], &pass.tiling, t, outboxes_of(&pass, s)));
    }
    if (lost)
        halo_fold(mover->background, mover->grid, ON_NODES);
    for (int s = 0; s < mover->species_count; s++)
        if (!mover->species[s].immobile)
            mover->species[s].momentum_offset = -dt / 2;
    return status;
}
