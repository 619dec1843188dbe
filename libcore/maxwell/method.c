#include "libcore/maxwell/method.h"

#include "libcore/maxwell/split_table.h"

#include <math.h>
#include <stddef.h>

const char *const method_names[] = {"taylor:8", "taylor:4", "taylor:9", "taylor:12", "taylor:16",
                                    "split:4",  "split:6",  "split:8",  "psatd",     NULL};
const char *const source_names[] = {"merged", "midpoint", "trapezoid", "constant", NULL};

/* Order 9 lets long waves grow a little. One step of order 8 in ten damps them by more. */
enum { MIXED_CYCLE = 10 };

int method_stages(Method method, int64_t step)
{
    static const int stages[] = {8, 4, 9, 12, 16, 4, 6, 8, 0};
    return stages[method] - (method == TAYLOR_9 && step % MIXED_CYCLE == MIXED_CYCLE - 1);
}

double source_weight(SourceRule rule, int n)
{
    if (n == 1 || rule == SOURCE_CONSTANT)
        return 1;
    /* The merged formula of Majorosi, Hafz and Lécz agrees with the midpoint rule up to n = 4. */
    return rule == SOURCE_MERGED ? 1.5 - n / 4.0 : rule == SOURCE_MIDPOINT ? ldexp(n, 1 - n) : n / 2.0;
}

double complex series_logarithm(Method method, double complex z)
{
    int cycle = method == TAYLOR_9 ? MIXED_CYCLE : 1;
    double complex logarithm = 0;
    for (int step = 0; step < cycle; step++) {
        double complex sum = 1;
        for (int n = method_stages(method, step); n >= 1; n--)
            sum = 1 + z * sum / n;
        /* Taken about the exact value, so that the phase does not wrap. */
        logarithm += (z + clog(sum * cexp(-z))) / cycle;
    }
    return logarithm;
}

static double complex split_logarithm(Method method, double phase)
{
    Splitting splitting = splitting_of(method, SOURCE_CONSTANT);
    double electric = 1, magnetic = 0;
    for (int i = 0; i <= splitting.stages; i++) {
        electric += splitting.electric[i] * phase * magnetic;
        magnetic -= splitting.magnetic[i] * phase * electric;
    }
    /* The step is symmetric and keeps areas, so `electric` is the cosine of its angle. */
    if (fabs(electric) > 1)
        return acosh(fabs(electric)) + I * phase;
    double angle = copysign(acos(electric), -magnetic);
    return I * (phase + remainder(angle - phase, 2 * M_PI));
}

double complex method_logarithm(Method method, double phase)
{
    if (method == PSATD)
        return I * phase;
    return method_is_split(method) ? split_logarithm(method, phase) : series_logarithm(method, I * phase);
}

double method_limit(Method method)
{
    /* Beyond half a turn a split step has bands of growth, which can be too narrow to find. */
    const double increment = 1.0 / 64, rounding = 1e-14, farthest = method_is_split(method) ? 3.1 : 5;
    if (method == PSATD)
        return INFINITY;
    double stable = 0;
    for (int halvings = 0; halvings < 40; halvings++)
        while (stable + ldexp(increment, -halvings) <= farthest &&
               creal(method_logarithm(method, stable + ldexp(increment, -halvings))) <= rounding)
            stable += ldexp(increment, -halvings);
    return stable;
}

double method_cost(Method method)
{
    return method_stages(method, 0) + (method_is_split(method) ? 0.5
                                       : method == TAYLOR_9    ? -1.0 / MIXED_CYCLE
                                                               : 0);
}

Splitting splitting_of(Method method, SourceRule rule)
{
    Splitting splitting = fitted_splittings[method - SPLIT_4];
    for (int i = 0; i <= splitting.stages; i++)
        if (rule == SOURCE_CONSTANT)
            splitting.current[i] = splitting.electric[i];
        else if (rule == SOURCE_TRAPEZOID)
            splitting.current[i] = i % splitting.stages ? 0 : 0.5;
    return splitting;
}
