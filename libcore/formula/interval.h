/* Interval arithmetic: bounds on a function of x, y and z within a box, and whether it is smooth there.
 * Samples can miss a thin layer, and bounds cannot (Moore, Interval Analysis, 1966). They may be too wide,
 * and are not rounded outwards. */
#pragma once

#include <stdbool.h>

typedef struct {
    double low, high;
    float direction[3]; /* the fraction of the variation that comes from each axis */
    float rough[3];     /* the same for structure that is finer than the box; all 0 if there is none */
    bool broken;        /* that structure may be a jump or a kink */
} Interval;

static inline Interval interval_point(double value)
{
    return (Interval){.low = value, .high = value};
}

static inline bool interval_is_rough(const Interval *a)
{
    return a->rough[0] + a->rough[1] + a->rough[2] > 0;
}

typedef enum {
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_LESS,
    OP_AT_MOST,
    OP_GREATER,
    OP_AT_LEAST,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_BOTH,
    OP_EITHER,
    OP_SMALLER,
    OP_LARGER,
    OP_ATAN2,
    OP_HYPOTENUSE,
    OP_MODULO,   /* with the sign of the divisor */
    OP_REMAINDER /* with that of the dividend */
} Operation;

Interval interval_combine(Operation operation, const Interval *a, const Interval *b);

/* For a condition that may or may not hold. */
Interval interval_choose(const Interval *condition, const Interval *a, const Interval *b);

/* A function of one argument, by its name in a formula, or NULL. */
typedef struct IntervalFunction IntervalFunction;
const IntervalFunction *interval_function(const char *name);

Interval interval_apply(const IntervalFunction *function, const Interval *a);
