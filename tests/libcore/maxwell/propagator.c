#include "libcore/maxwell/propagator.h"

#include "libcore/banded/discretise.h"
#include "libcore/state/state.h"
#include "tests/check.h"

enum { CELLS = 32 };

/* Four waves in the box, on which the difference of order 40 is exact. */
static const double k = 8 * M_PI / CELLS;

typedef struct {
    Method method;
    SourceRule rule;
    bool spectral;
    int64_t step;
} Setup;

static void scratch_free(Field (*scratch)[PROPAGATOR_SCRATCH])
{
    for (int i = 0; i < PROPAGATOR_SCRATCH; i++)
        field_free(&(*scratch)[i]);
}

static void make_state(State *state, Field current[COMPONENTS], Grid grid, Scheme scheme)
{
    state->grid = grid;
    assert_ok(discretise(&state->operators, &grid, scheme));
    assert_ok(state_allocate(state));
    assert_ok(components_create(current, &state->grid, true));
}

static void take_step(State *state, const Field *current, Setup setup, double dt)
{
    SCOPED(propagator_free) Propagator propagator = {0};
    SCOPED(scratch_free) Field scratch[PROPAGATOR_SCRATCH] = {0};
    for (int i = 0; i < PROPAGATOR_SCRATCH; i++)
        assert_ok(field_create(&scratch[i], &state->grid, ON_NODES));
    assert_ok(propagator_create(&propagator, &state->grid, &state->operators, setup.method, setup.rule, dt));
    propagate(&propagator, state->field, &state->pml, current, scratch, setup.step);
}

/* One step of a wave exp(ikz) of unit amplitude, or of none under a current of that form. Returns the wave's
 * Ex. */
static double complex step_wave(Setup setup, double phase, bool driven)
{
    SCOPED(state_free) State state = {0};
    SCOPED(components_free) Field current[COMPONENTS] = {0};
    make_state(&state, current, unit_grid(0, 0, CELLS, BOUNDARY_PERIODIC),
               (Scheme){.order = {40, 40, 40}, .spectral = setup.spectral});
    for (int z = 0; z < CELLS; z++) {
        (driven ? current : state.field)[EX].data[z] = (Real)cos(k * z);
        state.field[BY].data[z] = driven ? 0 : (Real)cos(k * (z + 0.5));
    }
    take_step(&state, current, setup, phase / k);
    double complex amplitude = 0;
    for (int z = 0; z < CELLS; z++)
        amplitude += state.field[EX].data[z] * cexp(-I * k * z) * 2 / CELLS;
    return driven ? amplitude / (-phase / k) : amplitude;
}

static double wave_error(Setup setup, double phase)
{
    return cabs(step_wave(setup, phase, false) - cexp(-I * phase));
}

TEST(stability_limits_are_those_of_the_polynomials)
{
    const double limits[] = {
        [TAYLOR_4] = 2.828, [TAYLOR_8] = 3.395, [TAYLOR_12] = 3.379, [TAYLOR_16] = 3.325};
    for (Method method = 0; method <= TAYLOR_16; method++)
        assert_near(method_limit(method), method == TAYLOR_9 ? 4.51 : limits[method],
                    method == TAYLOR_9 ? 1e-2 : 1e-3);
}

TEST(a_wave_advances_by_the_truncated_series)
{
    const struct {
        Setup setup;
        int order;
    } cases[] = {{{.method = TAYLOR_4}, 4},
                 {{.method = TAYLOR_8}, 8},
                 {{.method = TAYLOR_9, .step = 8}, 9},
                 {{.method = TAYLOR_9, .step = 19}, 8},
                 {{.method = TAYLOR_12}, 12},
                 {{.method = TAYLOR_16}, 16},
                 {{.method = TAYLOR_12, .spectral = true}, 12},
                 {{.method = PSATD}, 40}};
    FOR_EACH_LEVEL(level)
    for (int n = 0; n < LENGTH(cases); n++) {
        double complex series = 0;
        for (int term = 0; term <= cases[n].order; term++)
            series += cpow(-I * 1.5, term) / tgamma(term + 1);
        assert_near(cabs(step_wave(cases[n].setup, 1.5, false) - series), 0, 1e-14);
    }
}

TEST(the_mixed_order_loses_twenty_times_less_than_order_8)
{
    assert_near(creal(method_logarithm(TAYLOR_8, 2 * M_PI / 5)), -1.9e-5, 5e-7);
    assert_near(creal(method_logarithm(TAYLOR_9, 2 * M_PI / 5)), -9.3e-7, 5e-9);
}

TEST(split_steps_keep_their_stated_errors)
{
    assert_true(wave_error((Setup){.method = SPLIT_4}, 0.8) < 2e-4);
    for (int n = 1; n <= 8; n++) {
        assert_true(wave_error((Setup){.method = SPLIT_6}, 0.2 * n) < 1e-5);
        assert_true(wave_error((Setup){.method = SPLIT_8}, 0.3 * n) < 1e-5);
    }
}

TEST(each_source_rule_gives_its_quadrature)
{
    const double phase = 0.4;
    const double expected[] = {[SOURCE_MERGED] = cos(phase / 2) + pow(phase, 4) * (1.0 / 480 - 1.0 / 384),
                               [SOURCE_MIDPOINT] = cos(phase / 2),
                               [SOURCE_TRAPEZOID] = (1 + cos(phase)) / 2,
                               [SOURCE_CONSTANT] = sin(phase) / phase};
    for (SourceRule rule = 0; source_names[rule]; rule++) {
        assert_near(creal(step_wave((Setup){TAYLOR_12, rule, false, 0}, phase, true)), expected[rule], 1e-6);
        assert_near(creal(step_wave((Setup){TAYLOR_12, rule, true, 0}, phase, true)), expected[rule], 1e-6);
        double centred = expected[rule == SOURCE_MERGED ? SOURCE_MIDPOINT : rule];
        assert_near(creal(step_wave((Setup){PSATD, rule, true, 0}, phase, true)), centred, 1e-14);
        assert_near(creal(step_wave((Setup){SPLIT_6, rule, false, 0}, phase, true)), centred, 2e-4);
    }
}

/* Between them, the axes have every pair of walls. */
TEST(modes_and_matrices_advance_any_field_alike)
{
    const Boundary walls[][SIDES] = {{BOUNDARY_PERIODIC, BOUNDARY_PERIODIC},
                                     {BOUNDARY_CONDUCTOR, BOUNDARY_CONDUCTOR},
                                     {BOUNDARY_MIRROR, BOUNDARY_MIRROR},
                                     {BOUNDARY_MIRROR, BOUNDARY_CONDUCTOR},
                                     {BOUNDARY_CONDUCTOR, BOUNDARY_MIRROR}};
    for (int n = 0; n < LENGTH(walls); n++) {
        Grid grid = {.wavelength = 2 * M_PI};
        for (int a = 0; a < AXES; a++)
            grid.axis[a] = axis_make(0, 1 + 0.1 * a, 6 + a, walls[(n + a) % LENGTH(walls)], 0);
        SCOPED(state_free) State banded = {0}, modal = {0};
        SCOPED(components_free) Field current[COMPONENTS] = {0}, same[COMPONENTS] = {0};
        make_state(&banded, current, grid, (Scheme){.order = {4, 8, 12}});
        make_state(&modal, same, grid, (Scheme){.order = {4, 8, 12}});
        for (int c = 0; c < COMPONENTS + AXES; c++) {
            const Field *field = c < COMPONENTS ? &banded.field[c] : &current[c - COMPONENTS];
            FOR_EACH_POINT(at, field->size)
                *field_at(field, at) = field_vanishes(field, &grid, at) ? 0 : (Real)noise();
            field_copy(c < COMPONENTS ? &modal.field[c] : &same[c - COMPONENTS], field);
        }
        take_step(&banded, current, (Setup){TAYLOR_16, SOURCE_MIDPOINT, false, 0}, 0.2);
        take_step(&modal, same, (Setup){PSATD, SOURCE_MIDPOINT, false, 0}, 0.2);
        for (int c = 0; c < COMPONENTS; c++) {
            field_add(&modal.field[c], -1, &banded.field[c]);
            assert_near(field_peak(&modal.field[c]), 0, 1e-13);
        }
    }
}

RUN_TESTS(cmocka_unit_test(stability_limits_are_those_of_the_polynomials),
          cmocka_unit_test(a_wave_advances_by_the_truncated_series),
          cmocka_unit_test(the_mixed_order_loses_twenty_times_less_than_order_8),
          cmocka_unit_test(split_steps_keep_their_stated_errors),
          cmocka_unit_test(each_source_rule_gives_its_quadrature),
          cmocka_unit_test(modes_and_matrices_advance_any_field_alike))
