#include "formats/quantity.h"

#include "tests/check.h"
#include "tools/cli/prefix.h"

static double si(const char *text, Measure measure)
{
    Quantity quantity = {0};
    assert_ok(quantity_parse(&quantity, text, measure));
    return quantity_si(quantity, 0.8e-6);
}

TEST(a_length_is_the_same_in_every_spelling)
{
    const char *const spellings[] = {"0.8um",    "0.8µm",  "800 nm",  " 8e-7m ",
                                     "+.0008mm", "lambda", "1lambda", "1.6um/2"};
    for (int n = 0; n < LENGTH(spellings); n++)
        assert_near(si(spellings[n], DISTANCE), 0.8e-6, 0);
    assert_near(si("-lambda/8", DISTANCE), -1e-7, 0);
    assert_near(si("0", DISTANCE), 0, 0);
}

TEST(other_quantities_come_out_in_si)
{
    assert_near(si("1e18cm-3", DENSITY), 1e24, 0);
    assert_near(si("1e18cm^-3", DENSITY), 1e24, 0);
    assert_near(si("0.01nc", DENSITY), 1.7420e25, 1e21);
    assert_near(si("299.792458nm", TIME), 1e-15, 1e-30);
    assert_near(si("1keV", TEMPERATURE), 1.602176634e-16, 1e-30);
    assert_near(si("45deg", ANGLE), M_PI / 4, 1e-16);
    assert_near(si("1e18W/cm2", INTENSITY), 1e22, 0);
    assert_near(si("25mJ", PULSE_ENERGY), 0.025, 0);
}

TEST(mistakes_are_named)
{
    const char *const cases[][2] = {
        {"5", "needs a unit"},       {"5fs", "unit of a time"}, {"5lamda", "'lambda'"},
        {"1.5.2um", "not a length"}, {"1,5um", "comma"},        {"um", "lacks a number"},
        {"1e999um", "too large"},    {"nanum", "unknown unit"}, {"", "not a length"}};
    for (int n = 0; n < LENGTH(cases); n++)
        assert_fails_with(quantity_parse(&(Quantity){0}, cases[n][0], DISTANCE), cases[n][1]);
    assert_fails_with(quantity_parse(&(Quantity){0}, "1e18cm3", DENSITY), "unknown unit");
    assert_fails_with(integer_parse(&(int){0}, "2.5", 0, 9), "whole number");
}

TEST(values_are_shown_with_a_prefix)
{
    assert_string_equal(shown(8e-7, "m").text, "0.8 µm");
    assert_string_equal(shown(1.334e-13, "s").text, "133.4 fs");
    assert_string_equal(shown(-4.0134e12, "V/m").text, "-4.013 TV/m");
    assert_string_equal(shown(1e24, "m^-3").text, "1e+18 cm⁻³");
    assert_string_equal(shown(0, "J").text, "0 J");
}

RUN_TESTS(cmocka_unit_test(a_length_is_the_same_in_every_spelling),
          cmocka_unit_test(other_quantities_come_out_in_si), cmocka_unit_test(mistakes_are_named),
          cmocka_unit_test(values_are_shown_with_a_prefix))
