#include "libcore/banded/enhance.h"

#include "tests/check.h"

/* Where the group velocity is first 1e-3 too low, over the highest wave number; and the most that it passes c
 * by. */
static double plateau(double *overshoot, const Stencil *difference)
{
    int n = 0;
    for (*overshoot = 0; stencil_group_velocity(difference, n * 1e-4) > 1 - 1e-3; n++)
        *overshoot = fmax(*overshoot, stencil_group_velocity(difference, n * 1e-4) - 1);
    return n * 1e-4 / M_PI;
}

TEST(the_optimiser_gives_back_the_papers_tables)
{
    const double published[][3] = {{4.23126860472023, -4.33978633826126},
                                   {10.7340070467821, -16.8700581115584, 8.4538046813569}};
    for (int enhance = 2; enhance <= 3; enhance++) {
        double share[MAX_ENHANCE], overshoot;
        enhance_coefficients(share, 24, enhance);
        for (int n = 0; n < enhance; n++)
            assert_near(share[n] / published[enhance - 2][n], 1, 2e-3);
        Stencil difference = stencil_enhanced(24, enhance, true);
        assert_near(plateau(&overshoot, &difference), enhance == 2 ? 0.633 : 0.668, 1e-3);
        assert_near(stencil_wave_number(&difference, M_PI), enhance == 2 ? 2.8435 : 2.8631, 1e-4);
    }
}

TEST(any_order_gains_a_wider_plateau_without_passing_c)
{
    for (int order = 4; order <= MAX_ORDER; order += 2)
        for (int enhance = 1; enhance <= MAX_ENHANCE && 2 * enhance < order; enhance++) {
            Stencil plain = stencil_difference(order, true),
                    enhanced = stencil_enhanced(order, enhance, true);
            double overshoot, narrow = plateau(&overshoot, &plain), wide = plateau(&overshoot, &enhanced);
            if (wide < narrow || overshoot > 2.1e-7)
                fail_msg("order %d, E = %d: plateau %g against %g, overshoot %g", order, enhance, wide,
                         narrow, overshoot);
        }
}

TEST(the_order_falls_by_twice_e)
{
    Stencil difference = stencil_enhanced(8, 2, true);
    double coarse = 1 - stencil_wave_number(&difference, 0.06) / 0.06,
           fine = 1 - stencil_wave_number(&difference, 0.03) / 0.03;
    assert_near(log2(coarse / fine), 4, 0.1);
}

RUN_TESTS(cmocka_unit_test(the_optimiser_gives_back_the_papers_tables),
          cmocka_unit_test(any_order_gains_a_wider_plateau_without_passing_c),
          cmocka_unit_test(the_order_falls_by_twice_e))
