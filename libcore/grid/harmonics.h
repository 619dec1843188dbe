/* The functions of θ that a field in a cylinder is a sum of: 1, cos θ, sin θ, cos 2θ, sin 2θ and so on. The
 * cosine and the sine of mθ make up the mode m. */
#pragma once

#include "libcore/base/real.h"

#include <stdbool.h>

INLINE int harmonic_mode(int harmonic)
{
    return (harmonic + 1) / 2;
}

INLINE bool harmonic_is_sine(int harmonic)
{
    return harmonic > 0 && harmonic % 2 == 0;
}

/* The other harmonic of the same mode. ∂/∂θ of a field has m · sign · its value there. */
INLINE int harmonic_partner(int harmonic)
{
    return harmonic_is_sine(harmonic) ? harmonic - 1 : harmonic + (harmonic > 0);
}

INLINE int harmonic_sign(int harmonic)
{
    return harmonic_is_sine(harmonic) ? -1 : 1;
}

typedef struct {
    double cos, sin;
} Azimuth;

INLINE Azimuth azimuth_sum(Azimuth a, Azimuth b)
{
    Azimuth sum = {a.cos * b.cos - a.sin * b.sin, a.sin * b.cos + a.cos * b.sin};
    return sum;
}

/* For 0 to 1 turn. It sums the series of a quarter of the angle from the far side, which can be vectorised.
 */
INLINE Azimuth azimuth_of(double turns)
{
    double angle = (turns - 0.5) * (M_PI / 2), squared = angle * angle;
    Azimuth part = {1, 1};
    UNROLL
    for (int n = 16; n > 0; n -= 2) {
        part.cos = 1 - part.cos * (squared * (1.0 / (n * (n - 1))));
        part.sin = 1 - part.sin * (squared * (1.0 / (n * (n + 1))));
    }
    part.sin *= angle;
    part = azimuth_sum(part, part);
    part = azimuth_sum(part, part);
    Azimuth whole = {-part.cos, -part.sin};
    return whole;
}

/* The values of the first `count` harmonics. Those of the modes above 0 are multiplied by `factor`, which is
 * 2 for the share that a point at this azimuth gives to each. */
INLINE void harmonics_at(double *value, int count, Azimuth azimuth, double factor)
{
    Azimuth multiple = {factor, 0};
    value[0] = 1;
    for (int h = 1; h < count; h += 2) {
        multiple = azimuth_sum(multiple, azimuth);
        value[h] = multiple.cos;
        value[h + 1] = multiple.sin;
    }
}
