#include "libcore/base/formula.h"

#include "tests/check.h"

static double value_at(const char *text, double z)
{
    SCOPED(formula_free) Formula formula = {0};
    double result = NAN;
    assert_ok(formula_create(&formula, text, 0.8e-6, NULL));
    formula.value[FORMULA_Z] = z;
    assert_ok(formula_evaluate(&result, &formula));
    return result;
}

TEST(constants_are_in_si_and_exact)
{
    assert_near(value_at("pi", 0), M_PI, 0);
    assert_near(value_at("c*fs/nm", 0), 299.792458, 1e-12);
    assert_near(value_at("z/lambda", 4e-6), 5, 1e-14);
    assert_near(value_at("-z^2", 3), -9, 0);
    assert_near(value_at("log(exp(2))", 0), 2, 1e-15);
    assert_near(value_at("sqrt (9) * (z + 1)", 1), 6, 0);
}

TEST(conditions_choose)
{
    assert_near(value_at("z>1*um && z<=2*um ? 3 : 4", 1.5e-6), 3, 0);
    assert_near(value_at("z>1*um && z<=2*um ? 3 : 4", 2.5e-6), 4, 0);
}

TEST(what_would_mean_something_else_is_refused)
{
    assert_fails_with(formula_check("0<x<1", NULL), "chained");
    assert_fails_with(formula_check("1,5", NULL), "comma");
    assert_fails_with(formula_check("x=7", NULL), "assign");
    assert_fails_with(formula_check("z/lamda", NULL), "did you mean 'lambda'");
    assert_fails_with(formula_check("z/5um", NULL), "5*um");
}

TEST(a_result_that_is_not_finite_names_its_place)
{
    SCOPED(formula_free) Formula formula = {0};
    assert_ok(formula_create(&formula, "sqrt(z)", 1, NULL));
    formula.value[FORMULA_Z] = -2;
    assert_fails_with(formula_evaluate(&(double){0}, &formula), "z = -2 m");
}

RUN_TESTS(cmocka_unit_test(constants_are_in_si_and_exact), cmocka_unit_test(conditions_choose),
          cmocka_unit_test(what_would_mean_something_else_is_refused),
          cmocka_unit_test(a_result_that_is_not_finite_names_its_place))
