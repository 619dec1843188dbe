#include "libcore/loading/thermal.h"

#include "tests/check.h"

enum { DRAWS = 200000 };

/* exp(x)·K_n(x), from its integral over cosh. */
static double scaled_bessel_k(int n, double x)
{
    double sum = 0.5;
    for (int i = 1; i < 20000; i++)
        sum += exp(x * (1 - cosh(i * 1e-3))) * cosh(n * i * 1e-3);
    return sum * 1e-3;
}

/* The means of γ and of uz per particle in the laboratory, each to five standard errors. */
static void check_means(double theta, double drift)
{
    double sum[2] = {0}, squares[2] = {0};
    for (int n = 0; n < DRAWS; n++) {
        double u[3];
        Random random = random_for(random_key(1, "test"), n);
        thermal_momentum(u, theta, (double[]){0, 0, drift}, &random);
        const double value[2] = {sqrt(1 + square(u[0]) + square(u[1]) + square(u[2])), u[2]};
        for (int i = 0; i < 2; i++) {
            sum[i] += value[i] / DRAWS;
            squares[i] += square(value[i]) / DRAWS;
        }
    }
    double enthalpy = scaled_bessel_k(3, 1 / theta) / scaled_bessel_k(2, 1 / theta),
           boost = sqrt(1 + square(drift));
    const double expected[2] = {boost * enthalpy - theta / boost, drift * enthalpy};
    for (int i = 0; i < 2; i++)
        assert_near(sum[i], expected[i], 5 * sqrt((squares[i] - square(sum[i])) / DRAWS));
}

TEST(a_plasma_at_rest_has_the_mean_energy_of_maxwell_juttner)
{
    check_means(1e-3, 0);
    check_means(0.3, 0);
    check_means(20, 0);
}

TEST(a_drifting_plasma_carries_its_enthalpy)
{
    check_means(0.01, 0.5);
    check_means(1, -10);
}

RUN_TESTS(cmocka_unit_test(a_plasma_at_rest_has_the_mean_energy_of_maxwell_juttner),
          cmocka_unit_test(a_drifting_plasma_carries_its_enthalpy))
