#include "libcore/banded/stencil.h"

#include "libcore/base/lagrange.h"

#include <float.h>
#include <math.h>

Stencil stencil_centred(int width, bool from_half, bool to_half)
{
    int first = -(width / 2) + (to_half && !from_half);
    return (Stencil){.from_half = from_half, .to_half = to_half, .first = first, .width = width};
}

Stencil stencil_identity(bool half)
{
    return (Stencil){.from_half = half, .to_half = half, .width = 1, .weight = {1}};
}

double stencil_offset(const Stencil *stencil, int j)
{
    return stencil->first + j + 0.5 * (stencil->from_half - stencil->to_half);
}

Stencil stencil_midpoint(int order, bool to_half)
{
    Stencil stencil = stencil_centred(order, !to_half, to_half);
    for (int j = 0; j < order; j++)
        stencil.weight[j] = lagrange_weight(order, j, (order - 1) / 2.0);
    return stencil;
}

Stencil stencil_difference(int order, bool to_half)
{
    /* On symmetric points, the slope of a Lagrange polynomial at 0 is its value over its own offset. */
    Stencil stencil = stencil_midpoint(order, to_half);
    for (int j = 0; j < order; j++)
        stencil.weight[j] /= stencil_offset(&stencil, j);
    return stencil;
}

Stencil stencil_on_nodes(int order, int derivative)
{
    Stencil stencil = stencil_centred(order + 1, false, false);
    int n = order / 2;
    double ratio = -1; /* ±(n!)² / (n - m)! (n + m)! */
    for (int m = 1; m <= n; m++) {
        ratio *= -(double)(n - m + 1) / (n + m);
        stencil.weight[n + m] = derivative == 1 ? ratio / m : 2 * ratio / (m * m);
        stencil.weight[n - m] = derivative == 1 ? -ratio / m : stencil.weight[n + m];
        stencil.weight[n] -= stencil.weight[n + m] + stencil.weight[n - m];
    }
    return stencil;
}

Stencil stencil_cell_mean(int order)
{

    Stencil stencil = stencil_centred(order - 1, true, true);
    for (int j = 0; j < stencil.width; j++) {
        double power[MAX_ORDER] = {1}; /* the coefficients of point j's Lagrange polynomial */
        for (int other = 0; other < stencil.width; other++)
            for (int n = stencil.width - 1; other != j && n >= 0; n--)
                power[n] =
                    ((n ? power[n - 1] : 0) - stencil_offset(&stencil, other) * power[n]) / (j - other);
        for (int n = 0; n < stencil.width; n += 2)
            stencil.weight[j] += ldexp(power[n], -n) / (n + 1);
    }
    return stencil;
}

Stencil stencil_product(const Stencil *a, const Stencil *b)
{
    Stencil product = stencil_centred(a->width + b->width - 1, b->from_half, a->to_half);
    for (int i = 0; i < a->width; i++)
        for (int j = 0; j < b->width; j++)
            product.weight[i + j] += a->weight[i] * b->weight[j];
    return product;
}

Stencil stencil_difference_factor(const Stencil *difference)
{
    Stencil factor = stencil_centred(difference->width - 1, true, true);
    double sum = 0;
    for (int j = 0; j < difference->width / 2; j++) {
        sum -= difference->weight[j];
        factor.weight[j] = factor.weight[factor.width - 1 - j] = sum;
    }
    return factor;
}

Stencil stencil_conserving(const Stencil *filter, const Stencil *difference)
{
    /* Gauss-Seidel sweeps for Q·x = filter. Q is diagonally dominant, so x dies away geometrically. */
    enum { CENTRE = MAX_STENCIL / 2 - 1, SWEEPS = 100 };
    Stencil factor = stencil_difference_factor(difference);
    int reach = factor.width / 2;
    double x[CENTRE + MAX_ORDER] = {0};
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        for (int i = 0; i <= CENTRE; i++) {
            double residual = i <= filter->width / 2 ? filter->weight[filter->width / 2 + i] : 0;
            for (int j = -reach; j <= reach; j++)
                residual -= factor.weight[reach + j] * x[i + j < 0 ? -i - j : i + j];
            x[i] += residual / factor.weight[reach];
        }
    int last = CENTRE;
    while (fabs(x[last]) < DBL_EPSILON)
        last--;
    Stencil result = stencil_centred(2 * last + 1, true, true);
    for (int i = 0; i <= last; i++)
        result.weight[last + i] = result.weight[last - i] = x[i];
    return result;
}

double stencil_gain(const Stencil *stencil, double k)
{
    double gain = 0;
    for (int j = 0; j < stencil->width; j++)
        gain += stencil->weight[j] * cos(k * stencil_offset(stencil, j));
    return gain;
}

double stencil_wave_number(const Stencil *difference, double k)
{
    double seen = difference->width ? 0 : k;
    for (int j = 0; j < difference->width; j++)
        seen += difference->weight[j] * sin(k * stencil_offset(difference, j));
    return seen;
}

double stencil_group_velocity(const Stencil *difference, double k)
{
    double speed = difference->width ? 0 : 1;
    for (int j = 0; j < difference->width; j++)
        speed +=
            difference->weight[j] * stencil_offset(difference, j) * cos(k * stencil_offset(difference, j));
    return speed;
}
