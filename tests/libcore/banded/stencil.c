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
        Stencil filter = filters_stencil((Filters){{FILTER_LOWPASS_C, FILTER_LOWPASS_C, FILTER_LOWPASS_C}}),
                difference = stencil_difference(order, false);
        Stencil corrected = stencil_conserving(&filter, &difference);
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
        Stencil stencil = filters_stencil((Filters){{filter}});
        assert_near(stencil_gain(&stencil, 0), 1, 1e-15);
        assert_near(stencil_gain(&stencil, M_PI / 2), at_half[filter], 5e-4);
    }
}

TEST(compensation_undoes_the_shape_equally_for_e_and_b)
{
    for (int shape = 0; shape <= 4; shape++)
        for (int refinement = 1; refinement <= 2; refinement++) {
            Stencil from_nodes, from_half;
            assert_ok(compensation_stencil(&from_nodes, shape, refinement, false, false));
            assert_ok(compensation_stencil(&from_half, shape, refinement, true, false));
            for (int n = 1; n <= 64; n++) {
                double k = n * M_PI / 128, phase = k / (2 * refinement);
                assert_near(stencil_gain(&from_nodes, k) * pow(sin(phase) / phase, shape + 1), 1, 1e-4);
                assert_near(stencil_gain(&from_half, k) / stencil_gain(&from_nodes, k), 1, 1e-4);
            }
        }
}

/* The relative error for a wave of the centred difference, the second one, interpolation and the cell's mean.
 */
static double error_of(int kind, int order, double k)
{
    Stencil stencil = kind < 2    ? stencil_on_nodes(order, kind + 1)
                      : kind == 2 ? stencil_midpoint(order, true)
                                  : stencil_cell_mean(order);
    const double exact[] = {k, -k * k, 1, sin(k / 2) / (k / 2)};
    return 1 - (kind ? stencil_gain(&stencil, k) : stencil_wave_number(&stencil, k)) / exact[kind];
}

TEST(the_other_operators_converge_at_their_order)
{
    for (int kind = 0; kind < 4; kind++)
        for (int order = 2; order <= 10; order += 2)
            assert_near(log2(error_of(kind, order, 0.4) / error_of(kind, order, 0.2)), order, 0.15);
}

TEST(they_have_the_papers_weights_at_order_10)
{
    const double published[][6] = {{0, 0.833333, -0.238095, 0.059524, -0.009921, 0.000794},
                                   {-2.927222, 1.666667, -0.238095, 0.039683, -0.004960, 0.000317},
                                   {0.605621, -0.134583, 0.034607, -0.006180, 0.000534},
                                   {0.8871747, 0.0625199, -0.0069063, 0.0008591, -0.00005998}};
    const Stencil stencils[] = {stencil_on_nodes(10, 1), stencil_on_nodes(10, 2), stencil_midpoint(10, true),
                                stencil_cell_mean(10)};
    for (int n = 0; n < LENGTH(stencils); n++)
        for (int j = stencils[n].width / 2; j < stencils[n].width; j++)
            assert_near(stencils[n].weight[j], published[n][j - stencils[n].width / 2], 5e-7);
}

RUN_TESTS(cmocka_unit_test(differences_have_the_closed_form),
          cmocka_unit_test(differences_converge_at_their_order),
          cmocka_unit_test(the_corrected_current_meets_the_high_order_difference),
          cmocka_unit_test(filters_have_their_published_gains),
          cmocka_unit_test(compensation_undoes_the_shape_equally_for_e_and_b),
          cmocka_unit_test(the_other_operators_converge_at_their_order),
          cmocka_unit_test(they_have_the_papers_weights_at_order_10))
