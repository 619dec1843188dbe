#include "formats/text/quantity.h"

#include "formats/table/column_names.h"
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
    const char *const spellings[] = {
        "0.8um",      "0.8µm",      "800 nm",      " 8e-7m ", "+.0008mm",       "lambda", "1lambda",
        "1.6um/2",    "0.8 micron", "0.8 Microns", "0.8μm",   "800 nanometres", "0.8UM",  "8×10⁻⁷ m",
        "8*10**-4mm", "0.8*um",     "λ",           "8000Å",   "0.8 mm mrad"};
    for (int n = 0; n < LENGTH(spellings); n++)
        assert_near(si(spellings[n], DISTANCE), 0.8e-6, 0);
    assert_near(si("-lambda/8", DISTANCE), -1e-7, 0);
    assert_near(si("−20um", DISTANCE), -20e-6, 0);
    assert_near(si("0", DISTANCE), 0, 0);
}

TEST(other_quantities_come_out_in_si)
{
    assert_near(si("1e18cm-3", DENSITY), 1e24, 0);
    assert_near(si("1e18cm^-3", DENSITY), 1e24, 0);
    assert_near(si("10^18 cm^-3", DENSITY), 1e24, 0);
    assert_near(si("5x10^18 cm^-3", DENSITY), 5e24, 0);
    assert_near(si("5x10^18", NUMBER), 5e18, 0);
    assert_near(si("1e18 W cm^-2", INTENSITY), 1e22, 0);
    assert_near(si("5um/c", TIME), 5e-6 / 299792458, 0);
    assert_near(si("0.51099895 MeV/c^2", MASS), 9.1093837e-31, 1e-39);
    assert_near(si("11604.518K", TEMPERATURE), 1.602176634e-19, 1e-26);
    assert_near(si("2 hours", WALL_TIME), 7200, 0);
    assert_near(si("0.01nc", DENSITY), 1.7420e25, 1e21);
    assert_near(si("299.792458nm", TIME), 1e-15, 1e-30);
    assert_near(si("1keV", TEMPERATURE), 1.602176634e-16, 1e-30);
    assert_near(si("45deg", ANGLE), M_PI / 4, 1e-16);
    assert_near(si("1e18W/cm2", INTENSITY), 1e22, 0);
    assert_near(si("25mJ", PULSE_ENERGY), 0.025, 0);
}

/* Each unit is tried as every measure, in an option and in every form of header. */
TEST(options_and_headers_accept_the_same_units)
{
    static const struct {
        const char *text;
        Measure measure;
        double si; /* 0 if it is no unit */
    } units[] = {{"mm", DISTANCE, 1e-3},          {"MM", DISTANCE, 1e-3},      {"µm", DISTANCE, 1e-6},
                 {"microns", DISTANCE, 1e-6},     {"$\\mu$m", DISTANCE, 1e-6}, {"lambda", DISTANCE, 0.8e-6},
                 {"millimetres", DISTANCE, 1e-3}, {"cm-3", DENSITY, 1e6},      {"cm⁻³", DENSITY, 1e6},
                 {"cm**-3", DENSITY, 1e6},        {"cm^{-3}", DENSITY, 1e6},   {"1/cm3", DENSITY, 1e6},
                 {"per cc", DENSITY, 1e6},        {"um^-3", DENSITY, 1e18},    {"n_c", DENSITY, 1.74196e27},
                 {"W cm^-2", INTENSITY, 1e4},     {"Wcm-2", INTENSITY, 1e4},   {"TW/cm²", INTENSITY, 1e16},
                 {"mW/cm2", INTENSITY, 10},       {"fs²", DISPERSION, 1e-30},  {"pC/um", CHARGE, 1e-6},
                 {"J·cm⁻²", PULSE_ENERGY, 1e4},   {"furlong", DISTANCE, 0},    {"cm^", DENSITY, 0}};
    static const char *const scales[] = {"", "1e18 ", "10^18 ", "×10¹⁸ ", "x10^18 ", "$10^{18}$ "};
    static const char *const tables[][2] = {{"q,n [", "]\n1,2\n"},    {"q n (", ")\n1 2\n"},
                                            {"q,n/", "\n1,2\n"},      {"q;n in ", "\n1;2\n"},
                                            {"q\tn\n\t", "\n1\t2\n"}, {"# n: ", "\nq n\n1 2\n"}};
    for (int u = 0; u < LENGTH(units); u++)
        for (int form = 0; form < LENGTH(scales) * LENGTH(tables); form++) {
            const char *scale = scales[form % LENGTH(scales)], *const *table = tables[form / LENGTH(scales)];
            char option[64], text[128];
            snprintf(option, sizeof option, "%s%s", *scale ? scale : "1 ", units[u].text);
            snprintf(text, sizeof text, "%s%s%s%s", table[0], scale, units[u].text, table[1]);
            SCOPED(text_table_free) TextTable text_table = {0};
            CellText unit = "";
            FILE *file = fmemopen(text, strlen(text), "rb");
            assert_ok(text_table_read(&text_table, file));
            fclose(file);
            assert_ok(text_table_unit(unit, &text_table, 1));
            for (Measure measure = DISTANCE; measure <= CHARGE; measure++) {
                Quantity typed = {0}, read = {0};
                Status statuses[] = {quantity_parse(&typed, option, measure),
                                     unit_parse(&read, unit, measure)};
                if (!statuses[0].error != !statuses[1].error ||
                    (!statuses[0].error && quantity_si(typed, 0.8e-6) != quantity_si(read, 0.8e-6)))
                    fail_msg("'%s' and '%s' differ as measure %d", option, text, measure);
                double expected = units[u].si * (*scale ? 1e18 : 1);
                if (measure == units[u].measure)
                    check_near(statuses[0].error ? 0 : quantity_si(typed, 0.8e-6), expected, 1e-5 * expected,
                               option, __LINE__);
                status_free(&statuses[0]);
                status_free(&statuses[1]);
            }
        }
}

static double converted(const char *text, const char *unit)
{
    double value = NAN;
    assert_ok(quantity_convert(&value, text, unit, 0.8e-6));
    return value;
}

TEST(any_quantity_converts_to_a_unit_of_its_dimension)
{
    assert_near(converted("-1TV/m", "V/m"), -1e12, 0);
    assert_near(converted("2 (GV/m)^2", "(V/m)^2"), 2e18, 0);
    assert_near(converted("5e18cm-3", "1e18 cm^-3"), 5, 1e-15);
    assert_near(converted("1e6/MeV/um", "1/J/m"), 1e6 / 1.602176634e-19, 1e10);
    assert_near(converted("0.01nc", "m^-3"), 1.7420e25, 1e21);
    assert_near(converted("3kT", "SI"), 3000, 0);
    assert_near(converted("7", "counts"), 7, 0);
    assert_fails_with(quantity_convert(&(double){0}, "1T", "V/m", 0), "cannot be converted to V/m");
    assert_fails_with(quantity_convert(&(double){0}, "1mm", "", 0), "a plain number");
    assert_fails_with(quantity_convert(&(double){0}, "1nc", "m^-3", 0), "not known here");
}

TEST(mistakes_are_named)
{
    const char *const cases[][2] = {
        {"5", "needs a unit"},       {"5fs", "unit of a time"}, {"5lamda", "'lambda'"},
        {"1.5.2um", "not a length"}, {"1,5um", "comma"},        {"um", "lacks a number"},
        {"1e999um", "too large"},    {"nanum", "unknown unit"}, {"", "not a length"}};
    for (int n = 0; n < LENGTH(cases); n++)
        assert_fails_with(quantity_parse(&(Quantity){0}, cases[n][0], DISTANCE), cases[n][1]);
    assert_fails_with(quantity_parse(&(Quantity){0}, "1e18cm3", DENSITY), "not the unit of a density");
    assert_fails_with(quantity_parse(&(Quantity){0}, "5mev", ENERGY), "mind its capitals");
    assert_fails_with(quantity_parse(&(Quantity){0}, "1h", TIME), "unit of a wall time");
    assert_fails_with(quantity_parse(&(Quantity){0}, "1/lambda^3", DENSITY), "not the unit");
    assert_fails_with(quantity_parse(&(Quantity){0}, "$1um", DISTANCE), "cannot be read");
    assert_fails_with(quantity_parse(&(Quantity){0}, "1/2um", DISTANCE), "brackets");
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
          cmocka_unit_test(other_quantities_come_out_in_si),
          cmocka_unit_test(options_and_headers_accept_the_same_units),
          cmocka_unit_test(any_quantity_converts_to_a_unit_of_its_dimension),
          cmocka_unit_test(mistakes_are_named), cmocka_unit_test(values_are_shown_with_a_prefix))
