#include "libcore/state/gauss.h"

#include "libcore/maxwell/coupling.h"
#include "libcore/maxwell/curl.h"
#include "libcore/maxwell/poisson.h"
#include "libcore/particles/charge.h"

enum { MAX_REFINEMENTS = 8 };

typedef struct {
    Field charge, residual;
    double scale; /* the largest charge density of one species */
} Balance;

static void balance_free(Balance *balance)
{
    field_free(&balance->charge);
    field_free(&balance->residual);
}

static Status balance_create(Balance *balance, const State *state)
{
    const Grid *grid = &state->grid;
    SCOPED(field_free) Field first = {0}, second = {0};
    TRY(field_create(&first, grid, ON_NODES));
    TRY(field_create(&second, grid, ON_NODES));
    TRY(field_create(&balance->charge, grid, ON_NODES));
    TRY(field_create(&balance->residual, grid, ON_NODES));
    const Field scratch[2] = {first, second}, *part = &balance->residual;

    field_copy(&balance->charge, &state->background);
    source_filter(&balance->charge, grid, &state->operators, scratch);
    for (int s = 0; s < state->species_count; s++) {
        const Species *species = &state->species[s];
        field_clear(part);
        deposit_species(part, state->operators.scheme.shape, species, grid, species->charge);
        source_filter(part, grid, &state->operators, scratch);
        balance->scale = fmax(balance->scale, field_peak(part));
        field_add(&balance->charge, 1, part);
    }
    if (balance->scale == 0)
        balance->scale = 1;
    return STATUS_OK;
}

int gauss_window_margin(const State *state, int side)
{
    int reach = max_int(banded_reach(&state->operators.matrix[FILTER_NODE][Z]),
                        banded_reach(&state->operators.matrix[DIFF_TO_NODE][Z]));
    return min_int(max_int(state->grid.axis[Z].layer[side], reach + 1), state->grid.axis[Z].cells / 2);
}

static Status find_residual(const Balance *balance, const State *state, bool with_layers)
{
    SCOPED(field_free) Field scratch = {0};
    TRY(field_create(&scratch, &state->grid, ON_NODES));
    const Field *residual = &balance->residual;
    field_copy(residual, &balance->charge);
    divergence_subtract(residual, state->field, &state->grid, &state->operators, &scratch);
    if (with_layers)
        return STATUS_OK;
    const Axis *z = &state->grid.axis[Z];
    int from = z->shift ? gauss_window_margin(state, LOW) : 0;
    int to = z->cells - (z->shift ? gauss_window_margin(state, HIGH) : 0);
    FOR_EACH_POINT(at, residual->size)
        if (field_share(residual, &state->grid, at) == 0 || at[Z] < from || at[Z] > to)
            *field_at(residual, at) = 0;
    return STATUS_OK;
}

Status gauss_error(double *error, const State *state)
{
    SCOPED(balance_free) Balance balance = {0};
    TRY(balance_create(&balance, state));
    TRY(find_residual(&balance, state, false));
    *error = field_peak(&balance.residual) / balance.scale;
    return STATUS_OK;
}

/* What rounding alone leaves in div E and in the charge. */
static double rounding_floor(const State *state, const Balance *balance)
{
    double field = 0;
    for (int a = 0; a < AXES; a++)
        field = fmax(field, field_peak(&state->field[EX + a]));
    return 16 * REAL_EPSILON * (field * curl_norm(&state->grid, &state->operators) + balance->scale);
}

/* No field can end on a net charge in a box without walls. */
static Status remove_mean(const Field *residual, const Grid *grid, double allowed)
{
    FOR_EACH_AXIS(a, grid)
        if (!axis_is_periodic(&grid->axis[a]))
            return STATUS_OK;
    double mean = 0;
    FOR_EACH_POINT(at, residual->size)
        mean += *field_at(residual, at) / (double)field_points(residual);
    REQUIRE(
        fabs(mean) <= allowed,
        "a periodic box must be neutral, but its mean charge density is %.3g e·nc; leave out --bare, balance "
        "the species, or give the box a wall",
        mean);
    FOR_EACH_POINT(at, residual->size)
        *field_at(residual, at) -= (Real)mean;
    return STATUS_OK;
}

Status gauss_enforce(State *state, double tolerance)
{
    SCOPED(balance_free) Balance balance = {0};
    TRY(balance_create(&balance, state));
    /* The potential is far larger than its differences, so one solve leaves rounding that the next removes.
     */
    for (int pass = 0; pass < MAX_REFINEMENTS; pass++) {
        /* Once the layers have absorbed anything, the plain divergence means nothing in them. */
        TRY(find_residual(&balance, state, state->step == 0));
        double allowed = fmax(tolerance * balance.scale, rounding_floor(state, &balance));
        double found = field_peak(&balance.residual);
        if (found <= allowed)
            return STATUS_OK;
        TRY(remove_mean(&balance.residual, &state->grid, 0.5 * allowed));
        TRY(poisson_add_field(state->field, &balance.residual,
                              fmax(0.25 * allowed, sqrt(REAL_EPSILON) * found), &state->grid,
                              &state->operators));
    }
    return failure("Gauss's law cannot be met to %g; allow a larger tolerance", tolerance);
}
