#include "libcore/particles/particle_exchange.h"

#include "libcore/base/memory.h"
#include "libcore/parallel/domain.h"

#include <stdlib.h>

static bool is_near(const Domain *domain, int rank)
{
    const int place[AXES] = {rank % domain->parts[X], 0, rank / domain->parts[X]};
    for (int a = 0; a < AXES; a++) {
        int apart = abs(place[a] - domain->place[a]);
        if (apart > 1 && apart < domain->parts[a] - 1)
            return false;
    }
    return true;
}

/* Sorts the particles by rank. Those of rank r then lie from first[r] up to first[r + 1]. */
static Status sort_by_rank(Particle **sorted, int64_t *first, SendBuffer *outgoing, const Tiling *tiling)
{
    for (int n = 0; n < outgoing->count; n++) {
        tiling_wrap(tiling, &outgoing->particle[n].value[POSITION]);
        outgoing->destination[n] = domain_owner(tiling->grid, &outgoing->particle[n].value[POSITION]);
        first[outgoing->destination[n]]++;
    }
    for (int rank = 1; rank <= grid_comm(tiling->grid)->size; rank++)
        first[rank] += first[rank - 1];
    TRY(RESIZE(*sorted, outgoing->count));
    for (int n = outgoing->count - 1; n >= 0; n--)
        (*sorted)[--first[outgoing->destination[n]]] = outgoing->particle[n];
    outgoing->count = 0;
    return STATUS_OK;
}

Status particles_exchange(Species *species, const Grid *grid, SendBuffer *outgoing, bool nearby)
{
    const Communicator *comm = grid_comm(grid);
    const Tiling tiling = tiling_of(grid);
    OWNED Particle *sorted = NULL, *arrived = NULL;
    OWNED int64_t *first = NULL, *going = NULL, *coming = NULL;
    TRY(ALLOCATE(first, comm->size + 1));
    TRY(ALLOCATE(going, comm->size));
    TRY(ALLOCATE(coming, comm->size));
    TRY(sort_by_rank(&sorted, first, outgoing, &tiling));
    for (int rank = 0; rank < comm->size; rank++) {
        going[rank] = first[rank + 1] - first[rank];
        if (nearby && !is_near(grid->domain, rank))
            continue;
        comm->receive(rank, &coming[rank], sizeof *coming);
        comm->send(rank, &going[rank], sizeof *going);
    }
    comm->wait();

    int64_t total = 0;
    for (int rank = 0; rank < comm->size; rank++)
        total += coming[rank];
    TRY(RESIZE(arrived, total));
    Particle *next = arrived;
    for (int rank = 0; rank < comm->size; next += coming[rank++]) {
        comm->receive(rank, next, sizeof(Particle) * (size_t)coming[rank]);
        comm->send(rank, sorted + first[rank], sizeof(Particle) * (size_t)going[rank]);
    }
    comm->wait();
    for (int64_t n = 0; n < total; n++)
        TRY(species_insert(species, &tiling, arrived[n]));
    return STATUS_OK;
}

Status particles_exchange_leaving(Species *species, const Grid *grid, const SendBuffer *send_buffers)
{
    SCOPED(send_buffer_free) SendBuffer outgoing = {0};
    for (int t = 0; t < species->tile_count; t++)
        for (int n = 0; n < send_buffers[t].count; n++)
            if (send_buffers[t].destination[n] == ANOTHER_RANK)
                TRY(send_buffer_add(&outgoing, ANOTHER_RANK, &send_buffers[t].particle[n]));
    return particles_exchange(species, grid, &outgoing, true);
}

Status particles_take_rear_cells(SendBuffer *outgoing, Species *species, const Grid *grid)
{
    const Tiling tiling = tiling_of(grid);
    for (int t = 0; t < tiling.total && axis_has_neighbour(&grid->axis[Z], LOW); t += tiling.count[Z]) {
        Tile *tile = &species->tiles[t];
        TilePlace place = tiling_place(&tiling, t);
        for (int p = tile->count - 1; p >= 0; p--) {
            if (tile->column[POSITION + Z][p] >= (Real)(1 - place.corner[Z]))
                continue;
            Particle particle = tile_particle(tile, &place, p);
            TRY(send_buffer_add(outgoing, ANOTHER_RANK, &particle));
            tile_remove(tile, p);
        }
    }
    return STATUS_OK;
}

/* Empties a tile into the species' new ones, and into `outgoing`. */
static Status empty_tile(SendBuffer *outgoing, Species *species, const Tiling *tiling, Tile *tile,
                         const TilePlace *place)
{
    for (int p = 0; p < tile->count; p++) {
        Particle particle = tile_particle(tile, place, p);
        TRY(grid_holds(tiling->grid, &particle.value[POSITION])
                ? species_insert(species, tiling, particle)
                : send_buffer_add(outgoing, ANOTHER_RANK, &particle));
    }
    tile_free(tile);
    return STATUS_OK;
}

Status species_redistribute(Species *species, const Grid *before, const Grid *grid)
{
    SCOPED(species_free) Species old = {.tiles = species->tiles, .tile_count = species->tile_count};
    species->tiles = NULL;
    species->tile_count = 0;
    TRY(species_create_tiles(species, grid));
    const Tiling old_tiling = tiling_of(before), tiling = tiling_of(grid);
    SCOPED(send_buffer_free) SendBuffer outgoing = {0};
    /* In rounds, so that the particles are never held twice. */
    for (int t = 0; grid_maximum(grid, t < old.tile_count) > 0;) {
        for (; t < old.tile_count && outgoing.count < CHUNK_CAPACITY; t++) {
            TilePlace place = tiling_place(&old_tiling, t);
            TRY(empty_tile(&outgoing, species, &tiling, &old.tiles[t], &place));
        }
        TRY(particles_exchange(species, grid, &outgoing, false));
    }
    return STATUS_OK;
}

Status species_count_globally(Species *species, const Grid *grid)
{
    const Communicator *comm = grid_comm(grid);
    int ranks = comm ? comm->size : 1, own = comm ? comm->rank : 0;
    OWNED double *count = NULL;
    TRY(ALLOCATE(count, ranks));
    count[own] = (double)species_count(species);
    grid_sum_each(grid, count, ranks);
    species->total = species->earlier = 0;
    for (int rank = 0; rank < ranks; rank++) {
        species->total += (int64_t)count[rank];
        species->earlier += rank < own ? (int64_t)count[rank] : 0;
    }
    return STATUS_OK;
}
