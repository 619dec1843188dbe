/* The steps nearest to the multiples of an interval. They count from where the rhythm begins. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef struct {
    double interval; /* in steps; 0 for none */
    int written;
    int first; /* the number at its step 0 */
} Rhythm;

static inline Rhythm rhythm_every(double steps)
{
    return (Rhythm){.interval = steps > 0 ? fmin(fmax(steps, 1), 1e15) : 0};
}

static inline bool rhythm_falls_on(const Rhythm *rhythm, double step)
{
    return rhythm->interval > 0 && round(round(step / rhythm->interval) * rhythm->interval) == step;
}

/* The number of the first of its steps that is not before this one. It must have an interval. */
static inline double rhythm_number(const Rhythm *rhythm, double step)
{
    double nearest = round(step / rhythm->interval);
    return nearest + (round(nearest * rhythm->interval) < step);
}
