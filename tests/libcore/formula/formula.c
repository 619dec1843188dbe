#include "libcore/formula/formula.h"

#include "tests/check.h"

#include <stdio.h>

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

TEST(it_may_be_written_as_in_c_python_or_a_paper)
{
    const struct {
        const char *text;
        double value;
    } cases[] = {{"3*mm/cm", 0.3},
                 {"z*um/5um", 0.4},
                 {"z*um/5 µm + 1e-3mm/um", 1.4},
                 {"2**z**3", 256},
                 {"−z² × 3", -12},
                 {"z⁻²·3", 0.75},
                 {"cos(π) + sin(30°) + λ/um", 0.3},
                 {"z>1 and z<3", 1},
                 {"z<1 or z>3", 0},
                 {"not z>3 and not (z>4)", 1},
                 {"z>1 and not z>0 or z≥3", 0},
                 {"!(z>3)*5", 5},
                 {"(z>1) & (z<3) | (z>9)", 1},
                 {"10*if(z>1, if (z>3, 1, max(2, 0)), 3) + 1", 21},
                 {"if(z>0, 1, sqrt(-z))", 1},
                 {"np.where(z>3, 1, np.arctan(1))", M_PI / 4},
                 {"pow(z, 3)", 8},
                 {"erf(z/2)", 0.8427007929497149},
                 {"erfc(z/2)", 0.1572992070502851},
                 {"floor(-z/4) + 10*ceil(z/4) + 100*round(2.5)", 309},
                 {"mod(-z, 3) + 10*fmod(-z, 3)", -19},
                 {"heaviside(z) + heaviside(z-2) + heaviside(-z)", 1.5},
                 {"hypot(z, 1.5) * sech(0)", 2.5}};
    for (int n = 0; n < LENGTH(cases); n++)
        check_near(value_at(cases[n].text, 2), cases[n].value, 1e-14, cases[n].text, __LINE__);
}

TEST(any_number_but_zero_is_true_whether_constant_or_not)
{
    const char *const numbers[] = {"0", "0.5", "-1e-30", "1e30", "z", "z-z", "um"};
    const bool truth[] = {false, true, true, true, true, false, true};
    for (int a = 0; a < LENGTH(numbers); a++)
        for (int b = 0; b < LENGTH(numbers); b++) {
            char text[64];
            snprintf(text, sizeof text, "%s&&%s", numbers[a], numbers[b]);
            check_near(value_at(text, 0.25), truth[a] && truth[b], 0, text, __LINE__);
            snprintf(text, sizeof text, "max(%s || %s ? 7 : 3, 0)", numbers[a], numbers[b]);
            check_near(value_at(text, 0.25), truth[a] || truth[b] ? 7 : 3, 0, text, __LINE__);
        }
}

TEST(r_is_the_distance_from_the_axis)
{
    SCOPED(formula_free) Formula formula = {0};
    double result = NAN;
    assert_ok(formula_create(&formula, "50/r^2", 1, NULL));
    formula.value[FORMULA_X] = 3;
    formula.value[FORMULA_Y] = -4;
    assert_ok(formula_evaluate(&result, &formula));
    assert_near(result, 2, 1e-15);
    assert_true(formula.used[FORMULA_X] && formula.used[FORMULA_Y] && !formula.used[FORMULA_Z]);
}

TEST(the_longest_formula_survives_its_rewriting)
{
    char text[4001] = "z";
    for (char *end = text + 1; end + 3 < text + sizeof text;)
        end = stpcpy(end, "&&z");
    assert_near(value_at(text, 0.5), 1, 0);
}

TEST(what_would_mean_something_else_is_refused)
{
    assert_fails_with(formula_check("0<x<1", NULL), "chained");
    assert_fails_with(formula_check("1,5", NULL), "comma");
    assert_fails_with(formula_check("x=7", NULL), "assign");
    assert_fails_with(formula_check("z/lamda", NULL), "did you mean 'lambda'");
    assert_fails_with(formula_check("2z", NULL), "needs its *");
    assert_fails_with(formula_check("z/5um^2", NULL), "(5um)^2");
    assert_fails_with(formula_check("10^-3um", NULL), "unclear");
    assert_fails_with(formula_check("if(z>0, 1)", NULL), "three arguments");
    assert_fails_with(formula_check("if(z>0, 1, 2, 3)", NULL), "three arguments");
    assert_fails_with(formula_check("1 if z>0 else 2", NULL), "write a choice as");
    assert_fails_with(formula_check("not(z)*5", NULL), "how far 'not' reaches");
    assert_fails_with(formula_check("z%2", NULL), "mod(a, b)");
    assert_fails_with(formula_check("z>$t", NULL), "$t");
}

TEST(a_result_that_is_not_finite_names_its_place)
{
    SCOPED(formula_free) Formula formula = {0};
    assert_ok(formula_create(&formula, "sqrt(z)", 1, NULL));
    formula.value[FORMULA_Z] = -2;
    assert_fails_with(formula_evaluate(&(double){0}, &formula), "z = -2 m");
}

RUN_TESTS(cmocka_unit_test(constants_are_in_si_and_exact), cmocka_unit_test(conditions_choose),
          cmocka_unit_test(it_may_be_written_as_in_c_python_or_a_paper),
          cmocka_unit_test(any_number_but_zero_is_true_whether_constant_or_not),
          cmocka_unit_test(r_is_the_distance_from_the_axis),
          cmocka_unit_test(the_longest_formula_survives_its_rewriting),
          cmocka_unit_test(what_would_mean_something_else_is_refused),
          cmocka_unit_test(a_result_that_is_not_finite_names_its_place))
