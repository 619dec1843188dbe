#include "libcore/particles/event.h"

#include "libcore/base/constants.h"
#include "libcore/grid/cylinder.h"

#include <string.h>

Event event_of(const Particle *particle, double time)
{
    Event event = {time, .id = {(uint32_t)((uint64_t)particle->id >> 32), (uint32_t)particle->id}};
    memcpy(event.value, particle->value, sizeof event.value);
    return event;
}

Particle event_particle(const Event *event)
{
    Particle particle = {.id = (int64_t)((uint64_t)event->id[0] << 32 | (uint64_t)event->id[1])};
    memcpy(particle.value, event->value, sizeof particle.value);
    return particle;
}

bool event_is_sound(const Event *event, int element, const Grid *grid)
{
    bool sound = event->value[WEIGHT] >= 0 &&
                 (!element || (event->value[COLUMNS] >= 0 && event->value[COLUMNS] <= element));
    for (int n = 0; n < 2; n++)
        sound &= event->id[n] >= 0 && event->id[n] <= UINT32_MAX;
    for (int a = X; a < Z; a++) {
        double node = event->value[POSITION + a] - grid->axis[a].origin;
        sound &= node >= -1 && node <= grid->axis[a].cells + 1;
    }
    return sound;
}

int event_compare(const void *first, const void *second)
{
    const Event *a = first, *b = second;
    double lead = a->id[0] != b->id[0]   ? a->id[0] - b->id[0]
                  : a->id[1] != b->id[1] ? a->id[1] - b->id[1]
                                         : a->time - b->time;
    return (lead > 0) - (lead < 0);
}

static double velocity_along(const double value[COLUMNS], int a)
{
    const double *u = &value[MOMENTUM];
    return u[a] / sqrt(1 + square(u[X]) + square(u[Y]) + square(u[Z]));
}

double particle_clock_rate(const double value[COLUMNS], const Grid *grid)
{
    return boost_clock_rate(grid->axis[Z].boost, velocity_along(value, Z));
}

static void meet_walls(double *metres, double *momentum, const Axis *axis)
{
    const int most_turns = 1 << 16; /* more would be a fault in a file */
    const double end[SIDES] = {axis_position(axis, 0), axis_position(axis, axis->cells)};
    if (axis_is_periodic(axis))
        *metres -= (end[HIGH] - end[LOW]) * floor((*metres - end[LOW]) / (end[HIGH] - end[LOW]));
    for (int turns = 0; turns < most_turns; turns++) {
        int side = *metres < end[LOW] ? LOW : *metres > end[HIGH] ? HIGH : SIDES;
        if (side == SIDES || !axis_reflects(axis, side))
            return;
        *metres = 2 * end[side] - *metres;
        *momentum *= axis->radial ? 1 : -1;
    }
}

Particle particle_coasted(Particle particle, const Grid *grid, double duration)
{
    double metres[AXES];
    position_in_metres(metres, grid, &particle.value[POSITION]);
    FOR_EACH_AXIS(a, grid)
        metres[a] += SPEED_OF_LIGHT * velocity_along(particle.value, a) * duration;
    position_along_axes(metres, grid);
    FOR_EACH_MESH_AXIS(a, grid)
        meet_walls(&metres[a], &particle.value[MOMENTUM + a], &grid->axis[a]);
    FOR_EACH_AXIS(a, grid)
        particle.value[POSITION + a] = axis_cells(&grid->axis[a], metres[a]);
    return particle;
}
