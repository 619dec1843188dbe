#include "libcore/particles/delivery.h"

#include "libcore/base/memory.h"
#include "libcore/grid/domain.h"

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
static Status sort_by_rank(Particle **sorted, int64_t *first, Outbox *parcel, const Tiling *tiling)
{
    for (int n = 0; n < parcel->count; n++) {
        tiling_wrap(tiling, &parcel->particle[n].value[POSITION]);
        parcel->destination[n] = domain_owner(tiling->grid, &parcel->particle[n].value[POSITION]);
        first[parcel->destination[n]]++;
    }
    for (int rank = 1; rank <= grid_team(tiling->grid)->size; rank++)
        first[rank] += first[rank - 1];
    TRY(RESIZE(*sorted, parcel->count));
    for (int n = parcel->count - 1; n >= 0; n--)
        (*sorted)[--first[parcel->destination[n]]] = parcel->particle[n];
    parcel->count = 0;
    return STATUS_OK;
}

Status species_deliver(Species *species, const Grid *grid, Outbox *parcel, bool nearby)
{
    const Team *team = grid_team(grid);
    const Tiling tiling = tiling_of(grid);
    OWNED Particle *sorted = NULL, *arrived = NULL;
    OWNED int64_t *first = NULL, *going = NULL, *coming = NULL;
    TRY(ALLOCATE(first, team->size + 1));
    TRY(ALLOCATE(going, team->size));
    TRY(ALLOCATE(coming, team->size));
    TRY(sort_by_rank(&sorted, first, parcel, &tiling));
    for (int rank = 0; rank < team->size; rank++) {
        going[rank] = first[rank + 1] - first[rank];
        if (nearby && !is_near(grid->domain, rank))
            continue;
        team->receive(rank, &coming[rank], sizeof *coming);
        team->send(rank, &going[rank], sizeof *going);
    }
    team->wait();

    int64_t total = 0;
    for (int rank = 0; rank < team->size; rank++)
        total += coming[rank];
    TRY(RESIZE(arrived, total));
    Particle *next = arrived;
    for (int rank = 0; rank < team->size; next += coming[rank++]) {
        team->receive(rank, next, sizeof(Particle) * (size_t)coming[rank]);
        team->send(rank, sorted + first[rank], sizeof(Particle) * (size_t)going[rank]);
    }
    team->wait();
    for (int64_t n = 0; n < total; n++)
        TRY(species_insert(species, &tiling, arrived[n]));
    return STATUS_OK;
}

Status species_emigrate(Species *species, const Grid *grid, const Outbox *outboxes)
{
    SCOPED(outbox_free) Outbox parcel = {0};
    for (int t = 0; t < species->tile_count; t++)
        for (int n = 0; n < outboxes[t].count; n++)
            if (outboxes[t].destination[n] == ANOTHER_RANK)
                TRY(outbox_add(&parcel, ANOTHER_RANK, &outboxes[t].particle[n]));
    return species_deliver(species, grid, &parcel, true);
}

Status species_evict(Outbox *parcel, Species *species, const Grid *grid)
{
    const Tiling tiling = tiling_of(grid);
    for (int t = 0; t < tiling.total && axis_has_neighbour(&grid->axis[Z], LOW); t += tiling.count[Z]) {
        Tile *tile = &species->tiles[t];
        TilePlace place = tiling_place(&tiling, t);
        for (int p = tile->count - 1; p >= 0; p--) {
            if (tile->column[POSITION + Z][p] >= (Real)(1 - place.corner[Z]))
                continue;
            Particle particle = tile_particle(tile, &place, p);
            TRY(outbox_add(parcel, ANOTHER_RANK, &particle));
            tile_remove(tile, p);
        }
    }
    return STATUS_OK;
}

/* Empties a tile into the species' new ones, and into the parcel. */
static Status empty_tile(Outbox *parcel, Species *species, const Tiling *tiling, Tile *tile,
                         const TilePlace *place)
{
    for (int p = 0; p < tile->count; p++) {
        Particle particle = tile_particle(tile, place, p);
        TRY(grid_holds(tiling->grid, &particle.value[POSITION])
                ? species_insert(species, tiling, particle)
                : outbox_add(parcel, ANOTHER_RANK, &particle));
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
    SCOPED(outbox_free) Outbox parcel = {0};
    /* In rounds, so that the particles are never held twice. */
    for (int t = 0; grid_maximum(grid, t < old.tile_count) > 0;) {
        for (; t < old.tile_count && parcel.count < ROSTER_CAPACITY; t++) {
            TilePlace place = tiling_place(&old_tiling, t);
            TRY(empty_tile(&parcel, species, &tiling, &old.tiles[t], &place));
        }
        TRY(species_deliver(species, grid, &parcel, false));
    }
    return STATUS_OK;
}

Status species_take_census(Species *species, const Grid *grid)
{
    const Team *team = grid_team(grid);
    int ranks = team ? team->size : 1, own = team ? team->rank : 0;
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
