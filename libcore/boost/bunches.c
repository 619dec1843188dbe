#include "libcore/boost/bunches.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/parallel/halo_exchange.h"
#include "libcore/particles/event.h"

#include <limits.h>
#include <stdlib.h>

bool state_is_in_plasma(const State *state)
{
    double advanced = 0;
    FOR_EACH_SPECIES(species, state)
        if (!species_is_bunch(species) && species->momentum_offset != 0)
            advanced += (double)species_count(species);
    return grid_sum(&state->grid, advanced) > 0;
}

/* That of a laser's group velocity. Behind a bunch, it is well above those of the plasma's own oscillation.
 */
double trapped_momentum(const State *state)
{
    double plasma = state_plasma_frequency(state, true);
    return state->laser_wavelength > 0 && plasma > 0
               ? fmax(10, angular_frequency(state->laser_wavelength) / plasma)
               : 50;
}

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

/* In s: how long before the start the window's front has overtaken a particle. */
static double time_in_window(const Particle *particle, const State *state)
{
    const Axis *z = &state->grid.axis[Z];
    const double *u = &particle->value[MOMENTUM];
    double falling_back = state->stepping.window_speed - u[Z] / hypot(hypot(1, u[X]), hypot(u[Y], u[Z]));
    double depth = axis_position(z, axis_edge(z, HIGH)) - axis_metres(z, particle->value[POSITION + Z]);
    return falling_back > 0 ? fmax(0, depth) / (SPEED_OF_LIGHT * falling_back) : INFINITY;
}

/* A particle that comes in through the front or a side wall enters later. */
static Event entry_of(Particle particle, const State *state, const Grid *grid)
{
    const Grid *laboratory = &state->grid;
    const Axis *z = &grid->axis[Z];
    double lead = fmin(z->boost.lead, time_in_window(&particle, state));
    double shrinking = laboratory->axis[Z].spacing / z->spacing;
    particle.value[POSITION + Z] *= shrinking;
    particle.value[WEIGHT] *= shrinking;
    double step = laboratory->axis[Z].spacing / SPEED_OF_LIGHT;
    lead += ENTRY_LEAD * step * particle_clock_rate(particle.value, grid);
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

Status bunch_make_waiting(Species *species, const State *state, const Grid *boosted)
{
    const Grid *laboratory = &state->grid;
    const Communicator *comm = grid_comm(laboratory);
    const Boost boost = boosted->axis[Z].boost;
    int ranks = comm ? comm->size : 1, rank = comm ? comm->rank : 0;
    double trapped = boost.lead > 0 ? boost.trapped : INFINITY, total = 0, earlier = 0;
    OWNED double *count = NULL;
    TRY(ALLOCATE(count, ranks));
    FOR_EACH_PARTICLE(each, species, laboratory)
        count[rank] += particle_enters(species, &each.particle, trapped);
    grid_sum_each(laboratory, count, ranks);
    for (int other = 0; other < ranks; other++) {
        total += count[other];
        earlier += other < rank ? count[other] : 0;
    }
    REQUIRE(total * EVENT_VALUES < INT_MAX, "'%s' has too many particles for a boost", species->name);
    species->waiting_count = (int)total;
    TRY(ALLOCATE(species->waiting, species->waiting_count));
    Event *list = species->waiting, *next = list + (ptrdiff_t)earlier;
    FOR_EACH_PARTICLE(each, species, laboratory)
        if (particle_enters(species, &each.particle, trapped))
            *next++ = entry_of(each.particle, state, boosted);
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
                          -tile_source(species, &species->tiles[t], species->tiles[t].count - 1));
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
