/* Polynomial interpolation. */
#pragma once

/* The weight of point j of the points 0, 1, ..., count - 1 in the value at x. */
static inline double lagrange_weight(int count, int j, double x)
{
    long double weight = 1;
    for (int other = 0; other < count; other++)
        if (other != j)
            weight *= (x - other) / (long double)(j - other);
    return (double)weight;
}
