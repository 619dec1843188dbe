/* The ways of advancing the fields over a step, and what each does to one wave. A phase is ω·dt. */
#pragma once

#include <complex.h>
#include <stdbool.h>
#include <stdint.h>

/* The first of each is the default. */
typedef enum { TAYLOR_8, TAYLOR_4, TAYLOR_9, TAYLOR_12, TAYLOR_16, SPLIT_4, SPLIT_6, SPLIT_8, PSATD } Method;

/* How the current, which is known at the middle of the step, is spread over it. */
typedef enum { SOURCE_MERGED, SOURCE_MIDPOINT, SOURCE_TRAPEZOID, SOURCE_CONSTANT } SourceRule;

extern const char *const method_names[];
extern const char *const source_names[];

static inline bool method_is_split(Method method)
{
    return method >= SPLIT_4 && method <= SPLIT_8;
}

/* The terms of the series at a step of the run, or the updates of B in a split step. */
int method_stages(Method method, int64_t step);

/* Term n of the series takes the current as (dt·H)^(n-1)·dt·J/n!, times this. */
double source_weight(SourceRule rule, int n);

/* What a Taylor series multiplies a mode by, whose rate of change is z/dt. Where the steps differ, this is
 * the logarithm of their mean. */
double complex series_logarithm(Method method, double complex z);

/* The logarithm of what a step multiplies a wave by. It should be i·phase. */
double complex method_logarithm(Method method, double phase);

/* The largest phase up to which no wave grows. */
double method_limit(Method method);

/* Applications of H in a step. */
double method_cost(Method method);

enum { MAX_SPLIT = 8 };

/* E += electric[i]·dt·curl B - current[i]·dt·J and B -= magnetic[i]·dt·curl E in turn, ending with E. */
typedef struct {
    int stages;
    double electric[MAX_SPLIT + 1], magnetic[MAX_SPLIT + 1], current[MAX_SPLIT + 1];
} Splitting;

Splitting splitting_of(Method method, SourceRule rule);
