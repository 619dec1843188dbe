/* Polynomial interpolation. */
#pragma once

#include "libcore/base/real.h"

#include <math.h>

/* The weight of point j of the points 0, 1, ..., count - 1 in the value at x. */
static inline double lagrange_weight(int count, int j, double x)
{
    long double weight = 1;
    for (int other = 0; other < count; other++)
        if (other != j)
            weight *= (x - other) / (long double)(j - other);
    return (double)weight;
}

enum { MAX_INTERPOLATED = 8 };

/* The samples that a point is interpolated from. */
typedef struct {
    int first, count;
    double weight[MAX_INTERPOLATED];
} Interpolation;

/* Of `count` samples around `place`, or one-sided near the ends of the samples 0, 1, ..., samples - 1. */
static inline Interpolation lagrange_around(double place, int count, int samples)
{
    Interpolation taps = {.count = min_int(count, samples)};
    taps.first = max_int(0, min_int((int)floor(place) - count / 2 + 1, samples - taps.count));
    for (int j = 0; j < taps.count; j++)
        taps.weight[j] = lagrange_weight(taps.count, j, place - taps.first);
    return taps;
}
