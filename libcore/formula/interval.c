#include "libcore/formula/interval.h"

#include "libcore/base/memory.h"

#include <math.h>
#include <string.h>

/* The change of a function times that of its argument, both on their natural scales, is about 24 times the
 * error of the midpoint rule. A Gaussian passes everywhere if its 1/e half-width is three boxes. */
static const double smooth_limit = 0.25;

typedef enum { MONOTONE, LOGARITHM, ROOT, STEPS, VALLEY, KINK, SINE, COSINE, TANGENT } Course;

struct IntervalFunction {
    const char *name;
    double (*value)(double);
    Course course;
    double from, to; /* its domain, if they differ */
};

static double sign(double x)
{
    return (x > 0) - (x < 0);
}

static double nearest(double x)
{
    return floor(x + 0.5);
}

static double heaviside(double x)
{
    return (sign(x) + 1) / 2;
}

const IntervalFunction *interval_function(const char *name)
{
    static const IntervalFunction functions[] = {
        {"sin", sin, SINE, 0, 0},
        {"cos", cos, COSINE, 0, 0},
        {"tan", tan, TANGENT, 0, 0},
        {"asin", asin, MONOTONE, -1, 1},
        {"acos", acos, MONOTONE, -1, 1},
        {"atan", atan, MONOTONE, 0, 0},
        {"sinh", sinh, MONOTONE, 0, 0},
        {"cosh", cosh, VALLEY, 0, 0},
        {"tanh", tanh, MONOTONE, 0, 0},
        {"asinh", asinh, MONOTONE, 0, 0},
        {"acosh", acosh, MONOTONE, 1, INFINITY},
        {"atanh", atanh, MONOTONE, -1, 1},
        {"exp", exp, MONOTONE, 0, 0},
        {"erf", erf, MONOTONE, 0, 0},
        {"erfc", erfc, MONOTONE, 0, 0},
        {"ln", log, LOGARITHM, 0, INFINITY},
        {"log", log, LOGARITHM, 0, INFINITY},
        {"log2", log2, LOGARITHM, 0, INFINITY},
        {"log10", log10, LOGARITHM, 0, INFINITY},
        {"sqrt", sqrt, ROOT, 0, INFINITY},
        {"abs", fabs, KINK, 0, 0},
        {"sign", sign, STEPS, 0, 0},
        {"rint", nearest, STEPS, 0, 0},
        {"round", round, STEPS, 0, 0},
        {"heaviside", heaviside, STEPS, 0, 0},
        {"floor", floor, STEPS, 0, 0},
        {"ceil", ceil, STEPS, 0, 0},
    };
    for (int n = 0; n < LENGTH(functions); n++)
        if (strcmp(name, functions[n].name) == 0)
            return &functions[n];
    return NULL;
}

/* Unlike fmin and fmax, these are one instruction. */
static double lesser(double a, double b)
{
    return a < b ? a : b;
}

static double greater(double a, double b)
{
    return a > b ? a : b;
}

static double width(const Interval *a)
{
    return a->high > a->low ? a->high - a->low : 0;
}

static double largest(const Interval *a)
{
    return greater(fabs(a->low), fabs(a->high));
}

static double smallest(const Interval *a)
{
    return greater(0, greater(a->low, -a->high));
}

/* `a` with other bounds, in either order. A constant has no structure, whatever it was made of. */
static Interval between(Interval a, double first, double second)
{
    if (first == second)
        return interval_point(first);
    bool unknown = isnan(first) || isnan(second);
    a.low = unknown ? -INFINITY : lesser(first, second);
    a.high = unknown ? INFINITY : greater(first, second);
    return a;
}

static Interval roughened(Interval a, const Interval *cause, bool broken)
{
    if (a.low == a.high)
        return a;
    for (int i = 0; i < 3; i++)
        a.rough[i] += cause->direction[i];
    a.broken |= broken;
    return a;
}

/* The structure of a result that `a` and `b` change by so much. */
static Interval blend(const Interval *a, double from_a, const Interval *b, double from_b)
{
    if (b->low == b->high)
        return *a;
    if (a->low == a->high)
        return *b;
    double ratio = from_a / (from_a + from_b);
    float share = isnan(ratio) ? 0.5F : (float)lesser(greater(ratio, 1e-6), 1 - 1e-6);
    Interval result = {.broken = a->broken || b->broken};
    for (int i = 0; i < 3; i++) {
        result.direction[i] = share * a->direction[i] + (1 - share) * b->direction[i];
        result.rough[i] = a->rough[i] + b->rough[i];
    }
    return result;
}

static Interval difference(const Interval *a, const Interval *b)
{
    return between(blend(a, width(a), b, width(b)), a->low - b->high, a->high - b->low);
}

/* An infinite bound is never reached, so zero times it is zero. */
static double times(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

static Interval product(const Interval *a, const Interval *b)
{
    if (b->low == b->high)
        return between(*a, times(a->low, b->low), times(a->high, b->low));
    double p = times(a->low, b->low), q = times(a->low, b->high), r = times(a->high, b->low),
           s = times(a->high, b->high);
    return between(blend(a, width(a) * largest(b), b, width(b) * largest(a)),
                   lesser(lesser(p, q), lesser(r, s)), greater(greater(p, q), greater(r, s)));
}

static Interval judged(Interval result, double scale, double argument_change)
{
    return width(&result) / scale * argument_change <= smooth_limit ? result
                                                                    : roughened(result, &result, false);
}

static Interval unbounded(const Interval *a)
{
    return roughened(between(*a, -INFINITY, INFINITY), a, true);
}

static double raised(double base, double exponent)
{
    return exponent == 2 ? base * base : exponent == -1 ? 1 / base : pow(base, exponent);
}

static Interval constant_power(const Interval *a, double exponent)
{
    bool whole = exponent == floor(exponent), spans_zero = a->low < 0 && a->high > 0;
    if (exponent < 0 && a->low <= 0 && a->high >= 0)
        return unbounded(a);
    double first = raised(whole ? a->low : greater(a->low, 0), exponent),
           second = raised(whole ? a->high : greater(a->high, 0), exponent);
    bool valley = spans_zero && whole && exponent > 0 && fmod(exponent, 2) == 0;
    Interval result = valley ? between(*a, 0, greater(first, second)) : between(*a, first, second);
    /* Low powers and roots hide nothing. */
    if (exponent >= 0 && exponent <= 4)
        return result;
    bool polynomial = whole && exponent > 0;
    return judged(result, polynomial ? greater(1, smallest(&result)) : largest(&result),
                  width(a) / largest(a) * greater(1, fabs(exponent)));
}

static Interval quotient(const Interval *a, const Interval *b)
{
    if (b->low == b->high)
        return between(*a, a->low / b->low, a->high / b->low);
    Interval inverse = constant_power(b, -1);
    return product(a, &inverse);
}

static Interval power(const Interval *a, const Interval *b)
{
    if (b->low == b->high)
        return a->low == a->high ? interval_point(pow(a->low, b->low)) : constant_power(a, b->low);
    if (a->low < 0) {
        Interval both = blend(a, 1, b, 1);
        return unbounded(&both);
    }
    Interval logarithm = interval_apply(interval_function("ln"), a), exponent = product(&logarithm, b);
    return interval_apply(interval_function("exp"), &exponent);
}

static Interval verdict(bool always, bool never, const Interval *cause)
{
    return always || never ? interval_point(always) : roughened(between(*cause, 0, 1), cause, true);
}

static Interval compare(Operation operation, const Interval *a, const Interval *b)
{
    bool below = a->high<b->low, above = a->low> b->high;
    bool at_most = a->high <= b->low, at_least = a->low >= b->high;
    Interval cause = blend(a, width(a), b, width(b));
    switch (operation) {
    case OP_LESS:
        return verdict(below, at_least, &cause);
    case OP_AT_MOST:
        return verdict(at_most, above, &cause);
    case OP_GREATER:
        return verdict(above, at_most, &cause);
    case OP_AT_LEAST:
        return verdict(at_least, below, &cause);
    case OP_EQUAL:
        return verdict(at_most && at_least, below || above, &cause);
    default:
        return verdict(below || above, at_most && at_least, &cause);
    }
}

static Interval logic(Operation operation, const Interval *a, const Interval *b)
{
    const Interval zero = interval_point(0), p = compare(OP_UNEQUAL, a, &zero),
                   q = compare(OP_UNEQUAL, b, &zero);
    double (*pick)(double, double) = operation == OP_BOTH ? lesser : greater;
    return between(blend(&p, 1, &q, 1), pick(p.low, q.low), pick(p.high, q.high));
}

static Interval extreme(Operation operation, const Interval *a, const Interval *b)
{
    if (a->high <= b->low || b->high <= a->low)
        return (a->high <= b->low) == (operation == OP_SMALLER) ? *a : *b;
    double (*pick)(double, double) = operation == OP_SMALLER ? lesser : greater;
    Interval cause = blend(a, width(a), b, width(b));
    return roughened(between(cause, pick(a->low, b->low), pick(a->high, b->high)), &cause, true);
}

static Interval angle(const Interval *y, const Interval *x)
{
    Interval cause = blend(y, width(y), x, width(x));
    if (x->low <= 0 && y->low < 0 && y->high >= 0)
        return roughened(between(cause, -M_PI, M_PI), &cause, true);
    double p = atan2(y->low, x->low), q = atan2(y->low, x->high), r = atan2(y->high, x->low),
           s = atan2(y->high, x->high);
    Interval result =
        between(cause, lesser(lesser(p, q), lesser(r, s)), greater(greater(p, q), greater(r, s)));
    return judged(result, 1, width(&result));
}

static Interval hypotenuse(const Interval *a, const Interval *b)
{
    return between(blend(a, width(a) * largest(a), b, width(b) * largest(b)), hypot(smallest(a), smallest(b)),
                   hypot(largest(a), largest(b)));
}

static Interval rest(Operation operation, const Interval *a, const Interval *period)
{
    Interval ratio = quotient(a, period);
    double (*whole)(double) = operation == OP_MODULO ? floor : trunc;
    if (whole(ratio.low) == whole(ratio.high)) {
        Interval count = interval_point(whole(ratio.low)), taken = product(period, &count);
        return difference(a, &taken);
    }
    const Interval *like = operation == OP_MODULO ? period : a; /* whose sign it has */
    return roughened(
        between(ratio, like->low < 0 ? -largest(period) : 0, like->high > 0 ? largest(period) : 0), &ratio,
        true);
}

Interval interval_combine(Operation operation, const Interval *a, const Interval *b)
{
    switch (operation) {
    case OP_ADD:
        return between(blend(a, width(a), b, width(b)), a->low + b->low, a->high + b->high);
    case OP_SUBTRACT:
        return difference(a, b);
    case OP_MULTIPLY:
        return product(a, b);
    case OP_DIVIDE:
        return quotient(a, b);
    case OP_POWER:
        return power(a, b);
    case OP_BOTH:
    case OP_EITHER:
        return logic(operation, a, b);
    case OP_SMALLER:
    case OP_LARGER:
        return extreme(operation, a, b);
    case OP_ATAN2:
        return angle(a, b);
    case OP_HYPOTENUSE:
        return hypotenuse(a, b);
    case OP_MODULO:
    case OP_REMAINDER:
        return rest(operation, a, b);
    default:
        return compare(operation, a, b);
    }
}

Interval interval_choose(const Interval *condition, const Interval *a, const Interval *b)
{
    Interval branches = blend(a, 1, b, 1);
    branches.low = lesser(a->low, b->low);
    branches.high = greater(a->high, b->high);
    Interval result = between(blend(condition, 1, &branches, 0), branches.low, branches.high);
    return roughened(result, condition, true);
}

/* Whether it holds `phase` plus a multiple of `period`. */
static bool holds(const Interval *a, double phase, double period)
{
    return ceil((a->low - phase) / period) <= (a->high - phase) / period;
}

Interval interval_apply(const IntervalFunction *function, const Interval *a)
{
    Interval inside = *a;
    if (function->from < function->to) {
        inside.low = lesser(greater(a->low, function->from), function->to);
        inside.high = lesser(greater(a->high, function->from), function->to);
    }
    double first = function->value(inside.low), second = function->value(inside.high);
    if (inside.low == inside.high)
        return interval_point(first);
    Interval result = between(*a, first, second);
    switch (function->course) {
    case STEPS:
        return roughened(result, a, true);
    case LOGARITHM:
        return judged(result, 1, width(&result));
    case ROOT:
        return result;
    case KINK:
        return a->low < 0 && a->high > 0 ? roughened(between(*a, 0, largest(a)), a, true) : result;
    case VALLEY:
        result = between(*a, function->value(smallest(a)), greater(first, second));
        break;
    case SINE:
    case COSINE: {
        double crest = function->course == SINE ? M_PI / 2 : 0;
        result = between(*a, holds(a, crest + M_PI, 2 * M_PI) ? -1 : lesser(first, second),
                         holds(a, crest, 2 * M_PI) ? 1 : greater(first, second));
        break;
    }
    case TANGENT:
        if (holds(a, M_PI / 2, M_PI))
            return unbounded(a);
        break;
    case MONOTONE:
        break;
    }
    return judged(result, greater(1, smallest(&result)), width(&inside));
}
