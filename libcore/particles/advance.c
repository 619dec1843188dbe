#include "libcore/particles/advance.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/parallel/domain.h"
#include "libcore/parallel/halo_exchange.h"
#include "libcore/particles/particle_exchange.h"
#include "libcore/particles/push.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* Fewer particles than this are not worth waking the threads for. */
enum { THREADED_PARTICLES = 2048 };

typedef struct Pass {
    const Mover *mover;
    const Move *move;
    Tiling tiling;
    TilePush *push_tile;
    TileScan *scan;
    PatchTransfer *load, *unload;
} Pass;

Status mover_prepare(Mover *mover)
{
    size_t send_buffers = (size_t)mover->species_count * (size_t)tiling_of(mover->grid).total;
    TRY(ALLOCATE(mover->send_buffers, send_buffers));
    mover->send_buffer_count = send_buffers;
    TRY(ALLOCATE(mover->done, tiling_of(mover->grid).total));
    TRY(ALLOCATE(mover->workspaces, omp_get_max_threads()));
    while (mover->workspace_count < omp_get_max_threads()) {
        ThreadWorkspace *workspace = &mover->workspaces[mover->workspace_count++];
        TRY(patch_create(&workspace->patch, grid_geometry(mover->grid),
                         max_int(1, mover->grid->axis[Y].harmonics), mover->scheme->shape,
                         1 + mover->scheme->supersample));
        TRY(external_create(&workspace->external, mover->external, mover->grid));
        TRY(ALLOCATE(workspace->newborn, mover->species_count));
        for (int s = 0; s < mover->species_count; s++)
            workspace->newborn[s].tile.optional_columns = mover->species[s].optional_columns;
    }
    return STATUS_OK;
}

void mover_free(Mover *mover)
{
    for (size_t n = 0; n < mover->send_buffer_count; n++)
        send_buffer_free(&mover->send_buffers[n]);
    for (int n = 0; n < mover->workspace_count; n++) {
        ThreadWorkspace *workspace = &mover->workspaces[n];
        patch_free(&workspace->patch);
        external_free(&workspace->external);
        for (int s = 0; workspace->newborn && s < mover->species_count; s++) {
            tile_free(&workspace->newborn[s].tile);
            free(workspace->newborn[s].detour);
        }
        free(workspace->newborn);
        free(workspace->gathered);
    }
    free(mover->send_buffers);
    free(mover->done);
    free(mover->workspaces);
    *mover = (Mover){0};
}

static SendBuffer *send_buffers_of(const Pass *pass, int species)
{
    return pass->mover->send_buffers + (ptrdiff_t)species * pass->tiling.total;
}

PushBoost move_boost(const Move *move, const Species *species, const Grid *grid, double origin)
{
    const Boost boost = grid->axis[Z].boost;
    double per_cell = boost_speed(boost) * grid->axis[Z].spacing / (SPEED_OF_LIGHT * move->dt);
    return (PushBoost){(Real)boost.gamma,
                       (Real)boost_speed(boost),
                       (Real)(1 / boost_dilation(boost)),
                       (Real)((move->time - boost.start) / move->dt + per_cell * origin),
                       (Real)per_cell,
                       (Real)(species_is_bunch(species) ? 0 : boost.lead / move->dt),
                       (Real)boost.trapped};
}

static Push push_constants(const Pass *pass, const Species *species, const TilePlace *place)
{
    const Grid *grid = pass->mover->grid;
    Push push = {.charge = (Real)species_unit_charge(species),
                 .kick = species_kick(species, grid, pass->move->dt),
                 .dither = dither_of(pass->move->number),
                 .pusher = pass->mover->pusher,
                 .boost = move_boost(pass->move, species, grid, place->origin[Z]),
                 .gathers = !species->ballistic,
                 .deposits = !species->test};
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        push.courant[a] = (Real)(SPEED_OF_LIGHT * pass->move->dt / axis->spacing);
        Real wall[SIDES];
        for (int side = LOW; side < SIDES; side++) {
            int at = side * axis->cells - axis->start - place->corner[a];
            bool in_reach = axis_reflects(axis, side) && (side == HIGH || !axis->radial) && at >= -1 &&
                            at <= pass->tiling.cells[a] + 1;
            wall[side] = in_reach ? (Real)at : side == LOW ? -INFINITY : INFINITY;
        }
        push.axis[a] = (TileAxis){place->origin[a], axis_stretch_in_cells(axis), wall[LOW], wall[HIGH],
                                  place->format[a]};
    }
    return push;
}

static void load_fields(ProcessTile *here)
{
    if (here->has_fields)
        return;
    here->has_fields = true;
    if (here->mover->scheme->supersample)
        patch_load_fine(&here->workspace->patch, &here->place, here->move->fine);
    else
        here->pass->load(&here->workspace->patch, &here->place, here->move->nodes);
}

static Status run_kernel(ProcessTile *here, const Tile *tile, Push push)
{
    External *external = &here->workspace->external;
    load_fields(here);
    TRY(external_evaluate(external, tile, &here->place, here->mover->grid, here->move->time));
    for (int c = 0; c < COMPONENTS; c++)
        push.external[c] = external->value[c];
    here->pass->push_tile(tile, &here->workspace->patch, &push);
    return STATUS_OK;
}

void process_field_bounds(double *electric, double *magnetic, ProcessTile *here)
{
    const Boost boost = here->mover->grid->axis[Z].boost;
    load_fields(here);
    patch_bounds(electric, magnetic, &here->workspace->patch);
    if (boost.gamma > 0)
        *electric = *magnetic = square(boost.gamma) * (*electric + *magnetic);
    for (int c = 0; c < COMPONENTS; c++)
        if (here->mover->external[c])
            *electric = INFINITY;
}

Status process_gather(Real *field[COMPONENTS], ProcessTile *here, int species)
{
    ThreadWorkspace *workspace = here->workspace;
    const Tile *tile = process_particles(here, species);
    size_t count = (size_t)tile->count;
    if (workspace->gathered_capacity <= count) {
        TRY(RESIZE(workspace->gathered, COMPONENTS * (2 * count + 1)));
        workspace->gathered_capacity = 2 * count + 1;
    }
    Push push = push_constants(here->pass, &here->mover->species[species], &here->place);
    for (int c = 0; c < COMPONENTS; c++)
        field[c] = push.gathered[c] = workspace->gathered + (size_t)c * count;
    return run_kernel(here, tile, push);
}

Status process_emit(ProcessTile *here, int species, const Particle *particle, Triple displacement)
{
    const Grid *grid = here->mover->grid;
    Newborn *newborn = &here->workspace->newborn[species];
    TRY(tile_append(&newborn->tile, grid_geometry(grid), &here->place, particle));
    if (newborn->capacity < newborn->tile.capacity) {
        TRY(RESIZE(newborn->detour, newborn->tile.capacity));
        newborn->capacity = newborn->tile.capacity;
    }
    int last = newborn->tile.count - 1;
    newborn->detour[last] = detour_velocity(triple_at(newborn->tile.column + MOMENTUM, last), displacement,
                                            here->move->dt * angular_frequency(grid->wavelength));
    return STATUS_OK;
}

/* Neutral atoms that were loaded at rest stay there. */
static bool stands_still(const Species *species, const Tile *tile)
{
    const Recipe *recipe = &species->recipe;
    bool still = species->element && recipe->temperature == 0 && recipe->drift[X] == 0 &&
                 recipe->drift[Y] == 0 && recipe->drift[Z] == 0;
    for (int p = 0; still && !species->immobile && p < tile->count; p++)
        still = tile->column[CHARGE_STATE][p] == 0;
    return still || species->immobile;
}

static Status push_species(ProcessTile *here, const Species *species, Tile *tile)
{
    if (here->move->sort)
        TRY(tile_sort(tile, here->pass->tiling.geometry));
    Push push = push_constants(here->pass, species, &here->place);
    push.charge_state = species->element ? tile->column[CHARGE_STATE] : NULL;
    return run_kernel(here, tile, push);
}

/* They join the others of their species once they have moved. */
static Status push_newborn(ProcessTile *here, const Species *species, Newborn *newborn)
{
    Species fresh = *species;
    fresh.momentum_offset = 0;
    Push push = push_constants(here->pass, &fresh, &here->place);
    push.detour = newborn->detour;
    TRY(run_kernel(here, &newborn->tile, push));
    return tile_take_all(&species->tiles[here->tile], here->pass->tiling.geometry, &newborn->tile);
}

static Status advance_tile(const Pass *pass, int t, const TilePlace *place, bool *lost)
{
    const Mover *mover = pass->mover;
    const Move *move = pass->move;
    ProcessTile here = {mover, move, t, *place, pass, .workspace = &mover->workspaces[omp_get_thread_num()]};
    for (const Process *process = move->processes;
         move->process_count && process < move->processes + move->process_count; process++)
        TRY(status_within(process->name, process->act(process->settings, &here)));
    bool has_current = false;
    for (int s = 0; s < mover->species_count; s++) {
        const Species *species = &mover->species[s];
        Tile *tile = &species->tiles[t];
        Newborn *newborn = &here.workspace->newborn[s];
        SendBuffer *buffer = &send_buffers_of(pass, s)[t];
        buffer->count = 0;
        bool moves = tile->count && !stands_still(species, tile);
        if (moves)
            TRY(push_species(&here, species, tile));
        moves |= newborn->tile.count > 0;
        if (newborn->tile.count)
            TRY(push_newborn(&here, species, newborn));
        if (!moves && !(tile->count && tile_meets_exit(&pass->tiling, place)))
            continue;
        has_current |= moves;
        if (omp_get_num_threads() > 1)
            tiling_await_turn(&pass->tiling, place, mover->done);
        TRY(migrate_sweep(buffer, lost, species, &pass->tiling, t, mover->background, mover->scheme->shape,
                          pass->scan));
    }
    if (has_current)
        pass->unload(&here.workspace->patch, place, move->current);
    return STATUS_OK;
}

Status particles_advance(const Mover *mover, const Move *move)
{
    const Pass pass = {mover,
                       move,
                       tiling_of(mover->grid),
                       SELECT_KERNEL(tile_push),
                       SELECT_KERNEL(tile_last_outside),
                       SELECT_KERNEL(patch_load),
                       SELECT_KERNEL(patch_unload)};
    int64_t particles = 0;
    for (int s = 0; s < mover->species_count; s++)
        particles += species_count(&mover->species[s]);

    Status status = STATUS_OK;
    bool lost = false;
    memset(mover->done, 0, (size_t)pass.tiling.total);
#pragma omp parallel reduction(| : lost) if (particles >= THREADED_PARTICLES)
    {
        for (int colour = 0; colour < TILE_COLOURS; colour++) {
            int tiles = tiling_colour_count(&pass.tiling, colour);
            if (!tiles)
                continue;
                /* Neighbours along z share lines of the cache, so a thread takes a run of them. */
#pragma omp for schedule(dynamic, max_int(1, min_int(16, tiles / (16 * omp_get_num_threads())))) nowait
            for (int n = 0; n < tiles; n++) {
                int t = tiling_colour_tile(&pass.tiling, colour, n);
                TilePlace place = tiling_place(&pass.tiling, t);
                status_keep(&status, advance_tile(&pass, t, &place, &lost));
                __atomic_store_n(&mover->done[t], true, __ATOMIC_RELEASE);
            }
        }
#pragma omp barrier
#pragma omp for schedule(dynamic, 8)
        for (int t = 0; t < pass.tiling.total; t++)
            for (int s = 0; s < mover->species_count; s++)
                status_keep(&status,
                            migrate_collect(&mover->species[s], &pass.tiling, t, send_buffers_of(&pass, s)));
    }
    TRY(status);
    for (int s = 0; s < mover->species_count && mover->grid->domain; s++)
        TRY(particles_exchange_leaving(&mover->species[s], mover->grid, send_buffers_of(&pass, s)));
    if (grid_maximum(mover->grid, lost) > 0)
        halo_fold(mover->background, mover->grid, ON_NODES);
    for (int s = 0; s < mover->species_count; s++)
        if (!mover->species[s].immobile)
            mover->species[s].momentum_offset = -move->dt / 2;
    return STATUS_OK;
}
