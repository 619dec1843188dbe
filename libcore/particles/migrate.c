#include "libcore/particles/migrate.h"

#include "libcore/base/memory.h"
#include "libcore/parallel/domain.h"
#include "libcore/particles/charge_density.h"

#include <stdlib.h>

/* Positions from a tile's corner, LOW included and HIGH not. */
typedef struct {
    Real stay[AXES][SIDES], live[AXES][SIDES];
} Bounds;

static Bounds find_bounds(const Tiling *tiling, const TilePlace *place)
{
    Bounds bounds = {0};
    FOR_EACH_AXIS(a, tiling->grid) {
        const Axis *axis = &tiling->grid->axis[a];
        for (int side = LOW; side < SIDES; side++) {
            Real never = side == LOW ? -INFINITY : INFINITY;
            bool absorbs = axis->boundary[side] == BOUNDARY_ABSORB;
            bounds.live[a][side] =
                absorbs ? (Real)(axis_exit(axis, side) - axis->start - place->corner[a]) : never;
        }
        int cells = tiling->cells[a],
            first = axis_has_neighbour(axis, LOW) ? max_int(0, -place->corner[a]) : 0;
        if (axis_is_periodic(axis) || axis_has_neighbour(axis, HIGH))
            cells = min_int(cells, axis_held(axis, false) - place->corner[a]);
        bounds.stay[a][LOW] = (Real)fmax(first, bounds.live[a][LOW]);
        bounds.stay[a][HIGH] = (Real)fmin(cells, bounds.live[a][HIGH]);
    }
    return bounds;
}

bool tile_meets_exit(const Tiling *tiling, const TilePlace *place)
{
    Bounds bounds = find_bounds(tiling, place);
    FOR_EACH_AXIS(a, tiling->grid)
        if (bounds.live[a][LOW] > 0 || bounds.live[a][HIGH] < (Real)tiling->cells[a])
            return true;
    return false;
}

Status send_buffer_add(SendBuffer *buffer, int destination, const Particle *particle)
{
    if (buffer->count == buffer->capacity) {
        int capacity = 2 * buffer->capacity + 16;
        TRY(RESIZE(buffer->destination, capacity));
        TRY(RESIZE(buffer->particle, capacity));
        buffer->capacity = capacity;
    }
    buffer->destination[buffer->count] = destination;
    buffer->particle[buffer->count++] = *particle;
    return STATUS_OK;
}

static Status blown_up(const Species *species, const Tiling *tiling, const TilePlace *place, int64_t id)
{
    double middle[AXES];
    for (int a = 0; a < AXES; a++)
        middle[a] = axis_metres(&tiling->grid->axis[a], place->origin[a] + 0.5 * tiling->cells[a]);
    return failure(
        "the run has blown up: particle %lld of '%s' is no longer finite, near %s; try a smaller time "
        "step, and check any external field",
        (long long)id, species->name, place_name(tiling->grid, middle).text);
}

Status migrate_sweep(SendBuffer *buffer, bool *lost, const Species *species, const Tiling *tiling, int tile,
                     const Field *background, int shape, TileScan *last_outside)
{
    Tile *particles = &species->tiles[tile];
    TilePlace place = tiling_place(tiling, tile);
    const Bounds bounds = find_bounds(tiling, &place);
    /* Backwards, so that a gap is filled with a particle that stays. */
    for (int p = particles->count; (p = last_outside(particles, p, bounds.stay)) >= 0;) {
        Particle particle = tile_particle(particles, &place, p);
        if (!isfinite(particle.value[POSITION + X] + particle.value[POSITION + Y] +
                      particle.value[POSITION + Z]))
            return blown_up(species, tiling, &place, particle.id);
        if (tile_within(particles, p, bounds.live)) {
            int destination = tiling_locate(tiling, &particle.value[POSITION]);
            TRY(send_buffer_add(
                buffer, grid_holds(tiling->grid, &particle.value[POSITION]) ? destination : ANOTHER_RANK,
                &particle));
        } else {
            deposit_particle(background, shape, particles, &place, p, tile_source(species, particles, p));
            *lost = true;
        }
        tile_remove(particles, p);
    }
    return STATUS_OK;
}

/* The distinct tiles along an axis that a particle can come from in one step. */
static int neighbours(int neighbour[3], const Tiling *tiling, int axis, int index)
{
    int count = tiling->count[axis], found = 0;
    for (int step = -1; step <= min_int(1, count - 2); step++)
        neighbour[found++] = (index + step + count) % count;
    return found;
}

Status migrate_collect(const Species *species, const Tiling *tiling, int tile, const SendBuffer *send_buffers)
{
    TilePlace place = tiling_place(tiling, tile);
    int neighbour[AXES][3] = {0}, count[AXES];
    for (int a = 0; a < AXES; a++)
        count[a] = neighbours(neighbour[a], tiling, a, place.index[a]);
    FOR_EACH_POINT(at, count) {
        int index[AXES] = {neighbour[X][at[X]], neighbour[Y][at[Y]], neighbour[Z][at[Z]]};
        const SendBuffer *buffer = &send_buffers[tiling_number(tiling, index)];
        for (int n = 0; n < buffer->count; n++)
            if (buffer->destination[n] == tile)
                TRY(tile_append(&species->tiles[tile], tiling->geometry, &place, &buffer->particle[n]));
    }
    return STATUS_OK;
}

Status particles_between(SendBuffer *found, const Species *species, const Grid *grid, const double *z_range)
{
    const Tiling tiling = tiling_of(grid);
    for (int k = 0; k < tiling.count[Z]; k++) {
        double origin = tiling_place(&tiling, k).origin[Z];
        const Real low = (Real)(z_range[LOW] - origin), high = (Real)(z_range[HIGH] - origin);
        for (int t = k; high >= 0 && low <= (Real)tiling.cells[Z] && t < tiling.total; t += tiling.count[Z]) {
            const Tile *tile = &species->tiles[t];
            const TilePlace place = tiling_place(&tiling, t);
            for (int p = 0; p < tile->count; p++) {
                if (tile->column[POSITION + Z][p] < low || tile->column[POSITION + Z][p] > high)
                    continue;
                const Particle particle = tile_particle(tile, &place, p);
                TRY(send_buffer_add(found, t, &particle));
            }
        }
    }
    return STATUS_OK;
}

void send_buffer_free(SendBuffer *buffer)
{
    free(buffer->destination);
    free(buffer->particle);
    *buffer = (SendBuffer){0};
}
