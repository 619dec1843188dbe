#include "libcore/formula/expression.h"

#include "libcore/base/memory.h"
#include "tests/check.h"

static const char *const formulas[] = {
    "-x^2 + 2^-y*3 - 2^z^2 + x/y/z - -x*pi",
    "x^3*y^6 + abs(z)^2.5 + (1+x^2)^-2 + (2+y^2)^z",
    "sin(3*x) + cos(3*y) + tan(z) + atan2(x, y) + atan(z)",
    "asin(x/3) + acos(y/3) + asinh(z) + acosh(1+x^2) + atanh(y/3)",
    "sinh(x) - cosh(y) * tanh(z) + sech(x) + exp(y) + erf(z) * erfc(x)",
    "ln(3+x) + log(3+y) + log2(3+z) + log10(3+x) + sqrt(3+y) + hypot(x, z) + pow(3+x, y) + r",
    "sign(x) + rint(y) + round(z) + floor(x) + ceil(y) + heaviside(z)",
    "mod(x, 0.7) + mod(y, -0.7) + fmod(z, 0.7)",
    "min(x, y, z) - max(x, 1) + sum(x, y) * avg(x, y, z)",
    "x<y && y<=z || x>1 ? z>=0 ? x : y : x==y ? 7 : x!=z",
    "if(not(x>0) and 0.5, y*um/lambda, t + z/(2um)*nm)",
};

static Interval bounds_in(const Expression *expression, const double low[3], double width)
{
    Interval variable[FORMULA_EXTRA] = {0};
    for (int a = 0; a < 3; a++) {
        variable[a] = (Interval){.low = low[a], .high = low[a] + width};
        variable[a].direction[a] = 1;
    }
    return expression_bounds(expression, variable);
}

TEST(bounds_hold_what_muparser_finds_and_close_in_on_it)
{
    for (int n = 0; n < LENGTH(formulas); n++) {
        SCOPED(formula_free) Formula formula = {0};
        SCOPED(expression_free) Expression expression = {0};
        assert_ok(formula_create(&formula, formulas[n], 0.8e-6, NULL));
        assert_ok(expression_create(&expression, &formula, formulas[n]));
        for (int trial = 0; trial < 2000; trial++) {
            double low[3], width = fabs(noise()), value;
            for (int a = 0; a < 3; a++) {
                low[a] = 1.9 * noise();
                formula.value[a] = low[a] + width * fabs(noise());
            }
            assert_ok(formula_evaluate(&value, &formula));
            double rounding = 1e-11 * (1 + fabs(value));
            Interval box = bounds_in(&expression, low, width),
                     point = bounds_in(&expression, formula.value, 0);
            assert_true(box.low <= value + rounding && value - rounding <= box.high);
            assert_near(point.low, value, rounding);
            assert_near(point.high, value, rounding);
        }
    }
}

static Interval in_unit_box(const char *text)
{
    SCOPED(formula_free) Formula formula = {0};
    SCOPED(expression_free) Expression expression = {0};
    assert_ok(formula_create(&formula, text, 1, NULL));
    assert_ok(expression_create(&expression, &formula, text));
    return bounds_in(&expression, (double[]){0, 0, 0}, 1);
}

TEST(structure_counts_only_where_it_shows)
{
    Interval edge = in_unit_box("(1+x) * (y>0.5)"), hidden = in_unit_box("y>0.5 && z>2 ? 1 : x"),
             peak = in_unit_box("exp(-(1000*(z-0.3))^2)");
    assert_true(edge.broken && edge.rough[0] == 0 && edge.rough[1] > 0 && edge.rough[2] == 0);
    assert_false(interval_is_rough(&hidden));
    assert_true(!peak.broken && peak.rough[2] > 0);
}

RUN_TESTS(cmocka_unit_test(bounds_hold_what_muparser_finds_and_close_in_on_it),
          cmocka_unit_test(structure_counts_only_where_it_shows))
