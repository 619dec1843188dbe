#include "libcore/maxwell/taylor.h"

#include "libcore/banded/discretise.h"
#include "libcore/state/state.h"
#include "tests/check.h"

#include <complex.h>

enum { CELLS = 32 };

/* Four waves in the box, on which the difference of order 40 is exact. */
static const double k = 8 * M_PI / CELLS;

/* One step of a wave exp(ikz) of unit amplitude, or of none under a current of that form. Returns the wave's
 * Ex. */
static double complex step_wave(int order, double dt, bool driven)
{
    SCOPED(state_free) State state = {.grid = unit_grid(0, 0, CELLS, BOUNDARY_PERIODIC)};
    SCOPED(taylor_free) Taylor taylor = {0};
    SCOPED(components_free) Field current[COMPONENTS] = {0};
    Field scratch[TAYLOR_SCRATCH];
    assert_ok(discretise(&state.operators, &state.grid, (Scheme){.order = {40, 40, 40}}));
    assert_ok(state_allocate(&state));
    assert_ok(components_create(current, &state.grid, true));
    for (int i = 0; i < TAYLOR_SCRATCH; i++)
        assert_ok(field_create(&scratch[i], &state.grid, ON_NODES));
    for (int z = 0; z < CELLS; z++) {
        (driven ? current : state.field)[EX].data[z] = (Real)cos(k * z);
        state.field[BY].data[z] = driven ? 0 : (Real)cos(k * (z + 0.5));
    }
    assert_ok(taylor_create(&taylor, &state.grid, &state.operators, order, dt));
    taylor_propagate(&taylor, state.field, &state.absorber, current, scratch);
    double complex amplitude = 0;
    for (int z = 0; z < CELLS; z++)
        amplitude += state.field[EX].data[z] * cexp(-I * k * z) * 2 / CELLS;
    for (int i = 0; i < TAYLOR_SCRATCH; i++)
        field_free(&scratch[i]);
    return amplitude;
}

TEST(stability_limits_are_those_of_the_polynomials)
{
    const double limits[] = {2.828, 3.395, 3.379, 3.325};
    for (int n = 0; n < LENGTH(limits); n++)
        assert_near(taylor_limit(4 * n + 4), limits[n], 1e-3);
}

TEST(a_wave_advances_by_the_truncated_series)
{
    FOR_EACH_LEVEL(level)
    for (int order = 4; order <= 16; order += 4) {
        double complex series = 0;
        for (int n = 0; n <= order; n++)
            series += cpow(-I * k * 1.1, n) / tgamma(n + 1);
        assert_near(cabs(step_wave(order, 1.1, false) - series), 0, 1e-14);
    }
}

TEST(the_source_follows_the_midpoint_rule_to_four_terms)
{
    /* The fifth terms are 1/480 and 1/384 of the phase to the fourth. */
    const double dt = 0.25, phase = k * dt;
    double missed = creal(step_wave(8, dt, true)) / -dt - cos(phase / 2);
    assert_near(missed / pow(phase, 4), 1.0 / 480 - 1.0 / 384, 5e-6);
}

RUN_TESTS(cmocka_unit_test(stability_limits_are_those_of_the_polynomials),
          cmocka_unit_test(a_wave_advances_by_the_truncated_series),
          cmocka_unit_test(the_source_follows_the_midpoint_rule_to_four_terms))
