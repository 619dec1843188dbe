/* A particle at one time of its own, apart from any tile. */
#pragma once

#include "libcore/particles/tile.h"

/* It has nothing but doubles, so that a list of them can be summed over ranks and stored as it is. */
typedef struct Event {
    double time;  /* s */
    double id[2]; /* the upper and the lower 32 bits */
    double value[MAX_COLUMNS];
} Event;

enum { EVENT_VALUES = sizeof(Event) / sizeof(double) };

Event event_of(const Particle *particle, double time);
Particle event_particle(const Event *event);

/* Whether one from a file could be that of a particle on this grid. `element` is that of its species. */
bool event_is_sound(const Event *event, int element, const Grid *grid);

/* For qsort: by id, and then by time. */
int event_compare(const void *first, const void *second);

/* The laboratory's time that passes for a particle with these columns in a unit of the grid's. */
double particle_clock_rate(const double value[COLUMNS], const Grid *grid);

/* Where it is after a `duration` (s) of the laboratory's time without a force, which may be negative. It
 * turns back at walls and goes round periodic axes, but may leave an open box. */
Particle particle_coasted(Particle particle, const Grid *grid, double duration);
