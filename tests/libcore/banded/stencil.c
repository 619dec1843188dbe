#include "libcore/banded/compensation.h"
#include "libcore/banded/filter.h"
#include "tests/check.h"

/* The closed form of the m-th weight of a staggered difference. */
static double closed_form(int order, int m)
{
    int n = order / 2;
    double odd_factorial = 1;
    for (int i = 1; i < order; i += 2)
        odd_factorial *= i;
    return (m % 2 ? 1 : -1) * square(odd_factorial / (2 * m - 1)) /
           (tgamma(n + m) * tgamma(n - m + 1) * pow(4, n - 1));
}

TEST(differences_have_the_closed_form)
{
    for (int order = 2; order <= MAX_ORDER; order += 2) {
        Stencil difference = stencil_difference(order, true);
        for (int m = 1; m <= order / 2; m++) {
            assert_near(difference.weight[order / 2 + m - 1] / closed_form(order, m), 1, 1e-13);
            assert_near(difference.weight[order / 2 - m] / closed_form(order, m), -1, 1e-13);
        }
    }
}

TEST(differences_converge_at_their_order)
{
    for (int order = 2; order <= 10; order += 2) {
        Stencil difference = stencil_difference(order, false);
        double coarse = 1 - stencil_wave_number(&difference, 0.4) / 0.4,
               fine = 1 - stencil_wave_number(&difference, 0.2) / 0.2;
        assert_near(log2(coarse / fine), order, 0.1);
    }
}

TEST(the_corrected_current_meets_the_high_order_difference)
{
    for (int order = 2; order <= MAX_ORDER; order += 2) {
        Stencil filter = filter_stencil(FILTER_LOWPASS_C), difference = stencil_difference(order, false);
        Stencil corrected = stencil_conserving(&filter, order);
        for (int n = 1; n <= 16; n++) {
            double k = n * M_PI / 16;
            assert_near(stencil_wave_number(&difference, k) * stencil_gain(&corrected, k),
                        2 * sin(k / 2) * stencil_gain(&filter, k), 1e-14);
        }
    }
}

TEST(filters_have_their_published_gains)
{
    const double at_half[] = {1, 0.5, 0.980, 0.781, 0.550};
    for (int filter = 0; filter < LENGTH(at_half); filter++) {
        Stencil stencil = filter_stencil(filter);
        assert_near(stencil_gain(&stencil, 0), 1, 1e-15);
        assert_near(stencil_gain(&stencil, M_PI / 2), at_half[filter], 5e-4);
    }
}

TEST(compensation_undoes_the_shape_equally_for_e_and_b)
{
    for (int shape = 0; shape <= 4; shape++) {
        Stencil from_nodes, from_half;
        assert_ok(compensation_stencil(&from_nodes, shape, false));
        assert_ok(compensation_stencil(&from_half, shape, true));
        for (int n = 1; n <= 64; n++) {
            double k = n * M_PI / 128, smoothing = pow(sin(k / 2) / (k / 2), shape + 1);
            assert_near(stencil_gain(&from_nodes, k) * smoothing, 1, 1e-4);
            assert_near(stencil_gain(&from_half, k) / stencil_gain(&from_nodes, k), 1, 1e-4);
        }
    }
}

RUN_TESTS(cmocka_unit_test(differences_have_the_closed_form),
          cmocka_unit_test(differences_converge_at_their_order),
          cmocka_unit_test(the_corrected_current_meets_the_high_order_difference),
          cmocka_unit_test(filters_have_their_published_gains),
          cmocka_unit_test(compensation_undoes_the_shape_equally_for_e_and_b))
