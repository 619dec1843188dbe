#include "libcore/boost/bunches.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/parallel/halo_exchange.h"
#include "libcore/particles/event.h"
#include "libcore/particles/particle_exchange.h"

#include <limits.h>
#include <stdlib.h>

static bool is_within_sides(const Particle *particle, const Grid *grid)
{
    bool inside = true;
    for (int a = X; a < Z; a++) {
        const Axis *axis = &grid->axis[a];
        double node = particle->value[POSITION + a] - axis->origin;
        inside &= (!axis->layer[LOW] || node >= axis_edge(axis, LOW)) &&
                  (!axis->layer[HIGH] || node <= axis_edge(axis, HIGH));
    }
    return inside;
}

/* A particle that comes in through a side wall enters later. */
static Event entry_of(Particle particle, const Grid *laboratory, const Grid *grid)
{
    const Axis *z = &grid->axis[Z];
    double shrinking = laboratory->axis[Z].spacing / z->spacing;
    particle.value[POSITION + Z] *= shrinking;
    particle.value[WEIGHT] *= shrinking;
    double step = laboratory->axis[Z].spacing / SPEED_OF_LIGHT,
           lead = ENTRY_LEAD * step * particle_clock_rate(particle.value, grid);
    Particle early = particle_coasted(particle, grid, -lead);
    while (!is_within_sides(&early, grid) && lead > step / 4)
        early = particle_coasted(particle, grid, -(lead /= 2));
    double delay = boost_speed(z->boost) * axis_metres(z, early.value[POSITION + Z]) / SPEED_OF_LIGHT;
    return event_of(&early, z->boost.start - lead - delay);
}

static int later_first(const void *first, const void *second)
{
    const Event *a = first, *b = second;
    return a->time != b->time ? (a->time < b->time) - (a->time > b->time) : event_compare(a, b);
}

Status bunch_make_waiting(Species *species, const Grid *laboratory, const Grid *boosted)
{
    TRY(species_count_globally(species, laboratory));
    REQUIRE(species->total < INT_MAX / EVENT_VALUES, "'%s' has too many particles for a boost",
            species->name);
    species->waiting_count = (int)species->total;
    TRY(ALLOCATE(species->waiting, species->waiting_count));
    Event *list = species->waiting, *next = list + species->earlier;
    FOR_EACH_PARTICLE(each, species, laboratory)
        *next++ = entry_of(each.particle, laboratory, boosted);
    grid_sum_each(laboratory, (double *)list, EVENT_VALUES * species->waiting_count);
    qsort(list, (size_t)species->waiting_count, sizeof *list, event_compare);
    for (int n = 1; n < species->waiting_count; n++)
        REQUIRE(event_particle(&list[n]).id != event_particle(&list[n - 1]).id,
                "two particles of '%s' have the id %lld, and a boost tells them apart by it", species->name,
                (long long)event_particle(&list[n]).id);
    qsort(list, (size_t)species->waiting_count, sizeof *list, later_first);
    return STATUS_OK;
}

static bool is_due(const Species *species, const State *state)
{
    return species->waiting_count &&
           species->waiting[species->waiting_count - 1].time < state->time + state->stepping.dt;
}

static Status admit(Species *species, State *state)
{
    const Grid *grid = &state->grid;
    const ParticleLoops *loops = BACKEND_OF(grid)->particles;
    const Tiling tiling = tiling_of(grid);
    int shape = state->operators.scheme.shape;
    while (is_due(species, state)) {
        const Event *entry = &species->waiting[--species->waiting_count];
        Particle particle =
            particle_coasted(event_particle(entry), grid,
                             (state->time - entry->time) * particle_clock_rate(entry->value, grid));
        double node = particle.value[POSITION + Z] - grid->axis[Z].origin - (double)grid->axis[Z].shift;
        REQUIRE(node >= 0 && node < grid->axis[Z].cells, "particle %lld of '%s' would enter outside the box",
                (long long)particle.id, species->name);
        int t = tiling_locate(&tiling, &particle.value[POSITION]);
        if (!grid_holds(grid, &particle.value[POSITION]))
            continue;
        const TilePlace place = tiling_place(&tiling, t);
        TRY(tile_append(&species->tiles[t], tiling.geometry, &place, &particle));
        loops->neutralise(&state->background, shape, &species->tiles[t], &place, species->tiles[t].count - 1,
                          -species_source(species));
    }
    loops->adopt(species, grid, shape, species->test ? NULL : &state->background);
    halo_fold(&state->background, grid, ON_NODES);
    return STATUS_OK;
}

Status bunches_admit(State *state)
{
    for (int s = 0; s < state->species_count; s++)
        if (is_due(&state->species[s], state))
            TRY(admit(&state->species[s], state));
    return STATUS_OK;
}
