/* A stage of the propagator against a plain version that takes one point at a time. */
#include "libcore/maxwell/curl.h"

#include "libcore/banded/discretise.h"
#include "libcore/state/state.h"
#include "tests/check.h"

static double plain_derivative(const Banded *matrix, const Field *in, const int at[AXES])
{
    int a = matrix->axis, from[AXES] = {at[X], at[Y], at[Z]};
    double sum = 0;
    for (int j = 0; j < matrix->width; j++) {
        from[a] = ((at[a] + matrix->first + j) % in->size[a] + in->size[a]) % in->size[a];
        sum += banded_row(matrix, at[a])[j] * *field_at(in, from);
    }
    return sum;
}

/* What the derivative along `a` adds to the rate of component c. It checks the layer's memory on the way. */
static double plain_term(const Maxwell *maxwell, const Stage *stage, int c, int a, const int at[AXES])
{
    bool electric = c < BX;
    const Axis *axis = &maxwell->grid->axis[a];
    const Banded *matrix = &maxwell->operators->matrix[electric ? DIFF_TO_NODE : DIFF_TO_HALF][a];
    double sign = (electric ? 1 : -1) * (a == (c + 1) % AXES ? 1 : -1);
    double term =
        sign * plain_derivative(matrix, &stage->in->field[(electric ? BX : EX) + AXES - a - c % AXES], at);
    int high = matrix->rows - axis->layer[HIGH], kept[AXES] = {at[X], at[Y], at[Z]};
    if (at[a] >= axis->layer[LOW] && at[a] < high)
        return term;
    kept[a] -= at[a] >= high ? high - axis->layer[LOW] : 0;
    term = stage->damping->gain[a][!electric][kept[a]] * term -
           stage->damping->loss[a][!electric][kept[a]] * *field_at(&stage->in->pml->memory[c][a], kept);
    double driven = electric && a == Z ? stage->source * *field_at(&stage->current[c], at) : 0;
    assert_near(*field_at(&stage->out->pml->memory[c][a], kept),
                *field_at(&stage->base->pml->memory[c][a], kept) + stage->step * (term - driven),
                40 * REAL_EPSILON);
    return term;
}

static MaxwellVector random_vector(State *state, Grid grid)
{
    state->grid = grid;
    assert_ok(discretise(&state->operators, &grid, DEFAULT_SCHEME));
    assert_ok(state_allocate(state));
    MaxwellVector vector = {.pml = &state->pml};
    for (int c = 0; c < COMPONENTS; c++) {
        vector.field[c] = state->field[c];
        fill_with_noise(&state->field[c]);
        for (int a = 0; a < AXES; a++)
            if (state->pml.memory[c][a].data)
                fill_with_noise(&state->pml.memory[c][a]);
    }
    return vector;
}

static void compare_with_plain(Grid grid)
{
    SCOPED(state_free) State first = {0}, second = {0}, third = {0}, fourth = {0};
    const MaxwellVector out = random_vector(&first, grid), base = random_vector(&second, grid),
                        in = random_vector(&third, grid), current = random_vector(&fourth, grid);
    static Damping damping;
    for (int n = 0; n < 2 * AXES * LAYER_POINTS; n++) {
        damping.gain[n % AXES][n / AXES % 2][n / AXES / 2] = (Real)noise();
        damping.loss[n % AXES][n / AXES % 2][n / AXES / 2] = (Real)noise();
    }
    const Maxwell maxwell = {&grid, &first.operators};
    const Stage stage = {&out, &base, &in, current.field, &damping, .step = 0.3, .source = 0.7};
    curl_advance(&maxwell, &stage, EX);
    curl_advance(&maxwell, &stage, BX);
    for (int c = 0; c < COMPONENTS; c++)
        FOR_EACH_POINT(at, out.field[c].size) {
            double rate = c < BX ? -stage.source * *field_at(&current.field[c], at) : 0;
            FOR_EACH_AXIS(a, &grid)
                rate += a == c % AXES ? 0 : plain_term(&maxwell, &stage, c, a, at);
            assert_near(*field_at(&out.field[c], at), *field_at(&base.field[c], at) + stage.step * rate,
                        40 * REAL_EPSILON);
        }
}

TEST(a_stage_matches_the_plain_version)
{
    const Boundary walls[] = {BOUNDARY_PERIODIC, BOUNDARY_CONDUCTOR, BOUNDARY_ABSORB};
    FOR_EACH_LEVEL(level)
    for (int n = 0; n < LENGTH(walls); n++) {
        compare_with_plain(unit_grid(0, 0, 1100, walls[n]));
        compare_with_plain(unit_grid(13, 0, 530, walls[n]));
        compare_with_plain(unit_grid(5, 6, 7, walls[n]));
    }
    FOR_EACH_LEVEL(level) /* large enough for deep bricks, and to be fetched ahead */
    compare_with_plain(unit_grid(34, 51, 80, BOUNDARY_PERIODIC));
}

RUN_TESTS(cmocka_unit_test(a_stage_matches_the_plain_version))
