#include "libcore/base/names.h"

#include "tests/check.h"

static const char *const names[] = {
    "a0",    "x",          "y",          "Ez",           "off",         "sin",    "sinh",
    "beam",  "output",     "density",    "sigma-z",      "sigma-r",     "center", "protons",
    "gamma", "min-energy", "wavelength", "polarization", "emittance_x", NULL};

TEST(a_slip_gets_its_name)
{
    const char *const cases[][2] = {{"ez", "Ez"},
                                    {"of", "off"},
                                    {"baem", "beam"},
                                    {"bean", "beam"},
                                    {"gama", "gamma"},
                                    {"dens", "density"},
                                    {"centre", "center"},
                                    {"sigma_z", "sigma-z"},
                                    {"wavelenth", "wavelength"},
                                    {"polarisation", "polarization"},
                                    {"proton", "protons"}};
    for (int n = 0; n < LENGTH(cases); n++) {
        const char *nearest = name_nearest(cases[n][0], names);
        assert_string_equal(nearest ? nearest : "no hint", cases[n][1]);
    }
}

TEST(another_word_gets_no_hint)
{
    const char *const words[] = {"w0",      "s",          "z",           "Jz",       "on",
                                 "sinc",    "",           "sigma-x",     "sigma",    "input",
                                 "photons", "max-energy", "emittance_y", "intensity"};
    for (int n = 0; n < LENGTH(words); n++)
        if (name_nearest(words[n], names))
            fail_msg("'%s' gets the hint '%s'", words[n], name_nearest(words[n], names));
}

RUN_TESTS(cmocka_unit_test(a_slip_gets_its_name), cmocka_unit_test(another_word_gets_no_hint))
