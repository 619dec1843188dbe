#include "libcore/state/gauss.h"

#include "libcore/maxwell/axis_values.h"
#include "libcore/maxwell/coupling.h"
#include "libcore/maxwell/curl.h"
#include "libcore/maxwell/multipole.h"
#include "libcore/maxwell/ring_potential.h"
#include "libcore/maxwell/steady.h"
#include "libcore/particles/charge_density.h"
#include "libcore/state/mixture.h"

enum { MAX_REFINEMENTS = 8 };

typedef struct {
    Calculus calculus;
    Field charge, residual;
    double peak[MAX_SPECIES]; /* the largest charge density of each species */
    double scale;             /* the largest of those */
} Balance;

static void balance_free(Balance *balance)
{
    calculus_free(&balance->calculus);
    field_free(&balance->charge);
    field_free(&balance->residual);
}

Status gauss_charge(Field *charge, const State *state, const Species *species)
{
    const Grid *grid = &state->grid;
    SCOPED(field_free) Field first = {0}, second = {0};
    TRY(field_create(&first, grid, ON_NODES));
    TRY(field_create(&second, grid, ON_NODES));
    TRY(field_create(charge, grid, ON_NODES));
    if (species)
        deposit_charge(charge, state->operators.scheme.shape, species, grid);
    else
        field_copy(charge, &state->background);
    source_filter(charge, grid, &state->operators, (Field[]){first, second});
    return STATUS_OK;
}

static Status balance_create(Balance *balance, const State *state, bool solves)
{
    TRY(gauss_charge(&balance->charge, state, NULL));
    for (int s = 0; s < state->species_count; s++) {
        SCOPED(field_free) Field part = {0};
        TRY(gauss_charge(&part, state, &state->species[s]));
        balance->peak[s] = grid_maximum(&state->grid, field_peak(&part));
        balance->scale = fmax(balance->scale, balance->peak[s]);
        field_add(&balance->charge, 1, &part);
    }
    TRY(calculus_create(&balance->calculus, &state->grid, &state->operators, solves));
    TRY(field_create(&balance->residual, &state->grid, ON_NODES));
    if (balance->scale == 0)
        balance->scale = 1;
    return STATUS_OK;
}

int gauss_window_margin(const State *state, int side)
{
    int reach = max_int(banded_reach(&state->operators.matrix[FILTER_NODE][Z]),
                        banded_reach(&state->operators.matrix[DIFF_TO_NODE][Z]));
    if (side == HIGH && mixture_waits_at_front(state))
        reach = max_int(reach, state->grid.axis[Z].layer[HIGH] + PARTICLE_HALO +
                                   banded_reach(&state->operators.matrix[FILTER_NODE][Z]));
    return min_int(max_int(state->grid.axis[Z].layer[side], reach + 1), state->grid.axis[Z].cells / 2);
}

void gauss_confine(const Field *charge, const State *state)
{
    const Axis *z = &state->grid.axis[Z];
    int from = z->shift ? gauss_window_margin(state, LOW) : 0;
    int to = z->cells - (z->shift ? gauss_window_margin(state, HIGH) : 0);
    FOR_EACH_POINT(at, charge->size)
        if (field_share(charge, &state->grid, at) == 0 || z->start + at[Z] < from || z->start + at[Z] > to)
            *field_at(charge, at) = 0;
}

static void find_residual(const Balance *balance, const State *state, bool with_layers)
{
    const Field *residual = &balance->residual;
    field_copy(residual, &balance->charge);
    divergence_subtract(&balance->calculus, residual, state->field);
    if (!with_layers)
        gauss_confine(residual, state);
}

Status gauss_error(double *error, const State *state)
{
    SCOPED(balance_free) Balance balance = {0};
    TRY(balance_create(&balance, state, false));
    find_residual(&balance, state, false);
    *error = grid_maximum(&state->grid, field_peak(&balance.residual)) / balance.scale;
    return STATUS_OK;
}

Status gauss_peaks(double *residual, double charge[MAX_SPECIES], const State *state)
{
    SCOPED(balance_free) Balance balance = {0};
    TRY(balance_create(&balance, state, false));
    find_residual(&balance, state, false);
    *residual = grid_maximum(&state->grid, field_peak(&balance.residual));
    for (int s = 0; s < state->species_count; s++)
        charge[s] = balance.peak[s];
    return STATUS_OK;
}

/* What rounding alone leaves in div E and in the charge. */
static double rounding_floor(const State *state, const Balance *balance)
{
    double field = 0;
    for (int a = 0; a < AXES; a++)
        field = fmax(field, grid_maximum(&state->grid, field_peak(&state->field[EX + a])));
    return 16 * REAL_EPSILON * (field * curl_norm(&state->grid, &state->operators) + balance->scale);
}

Status gauss_residual(Field *residual, double *allowed, const State *state, double tolerance)
{
    SCOPED(balance_free) Balance balance = {0};
    TRY(balance_create(&balance, state, false));
    find_residual(&balance, state, false);
    *allowed = fmax(tolerance * balance.scale, rounding_floor(state, &balance));
    *residual = balance.residual;
    balance.residual = (Field){0};
    return STATUS_OK;
}

/* No field can end on a net charge in a box that has only periodic ends and mirrors. */
static Status remove_mean(const Field *residual, const Grid *grid, double allowed)
{
    FOR_EACH_AXIS(a, grid)
        for (int side = LOW; side < SIDES; side++)
            if (!axis_is_periodic(&grid->axis[a]) && grid->axis[a].boundary[side] != BOUNDARY_MIRROR)
                return STATUS_OK;
    double charge = 0, volume = 0;
    FOR_EACH_POINT(at, residual->size) {
        charge += *field_at(residual, at) * node_volume(grid, at);
        volume += node_volume(grid, at);
    }
    charge = grid_sum(grid, charge);
    volume = grid_sum(grid, volume);
    REQUIRE(fabs(charge / volume) <= allowed,
            "a periodic or mirrored box must be neutral, but its mean charge density is %.3g e·nc; leave out "
            "--bare, "
            "balance the species, or give the box a wall",
            charge / volume);
    FOR_EACH_POINT(at, residual->size)
        *field_at(residual, at) -= (Real)(charge / volume);
    return STATUS_OK;
}

/* The step at the walls goes into E, and the charge that it implies into the residual. */
static Status open_walls(const Balance *balance, State *state)
{
    SCOPED(components_free) Field step[COMPONENTS] = {0};
    FOR_EACH_AXIS(a, &state->grid)
        TRY(field_create(&step[EX + a], &state->grid, yee_stagger(EX + a)));
    multipole_lift(step, &balance->residual, &state->grid, &state->operators);
    divergence_subtract(&balance->calculus, &balance->residual, step);
    FOR_EACH_AXIS(a, &state->grid)
        field_add(&state->field[EX + a], 1, &step[EX + a]);
    return STATUS_OK;
}

/* In a cylinder the field is that of a steady motion at no speed. */
static Status add_open_field(const Balance *balance, State *state)
{
    SCOPED(steady_free) SteadyMotion motion = {0};
    TRY(steady_create(&motion, &state->grid, &state->operators, (double[AXES]){0}));
    field_copy(&motion.part->charge, &balance->residual);
    TRY(ring_potential_set_walls(&motion.part->potential, &balance->residual, &state->grid, 0));
    return steady_add_field(&motion, state->field);
}

static Status solve(State *state, double tolerance, bool grounded)
{
    SCOPED(balance_free) Balance balance = {0};
    TRY(balance_create(&balance, state, true));
    /* The potential is far larger than its differences, so one solve leaves rounding that the next removes.
     */
    for (int pass = 0; pass < MAX_REFINEMENTS; pass++) {
        /* Once the layers have absorbed anything, the plain divergence means nothing in them. */
        find_residual(&balance, state, state->step == 0);
        double allowed = fmax(tolerance * balance.scale, rounding_floor(state, &balance));
        double found = grid_maximum(&state->grid, field_peak(&balance.residual));
        axis_values_update(state->field, &state->grid, &state->operators);
        if (found <= allowed)
            return STATUS_OK;
        if (pass == 0 && !grounded && cylinder_is_open(&state->grid)) {
            TRY(add_open_field(&balance, state));
            continue;
        }
        if (pass == 0 && !grounded && grid_is_open(&state->grid))
            TRY(open_walls(&balance, state));
        TRY(remove_mean(&balance.residual, &state->grid, 0.5 * allowed));
        TRY(poisson_add_field(&balance.calculus, state->field, &balance.residual,
                              fmax(0.25 * allowed, sqrt(REAL_EPSILON) * found)));
    }
    return failure("Gauss's law cannot be met to %g; allow a larger tolerance", tolerance);
}

/* A neutral plasma leaves no field worth the memory. */
static bool leaves_field_in_layers(const State *state, bool has_new_self_field)
{
    bool bare = has_new_self_field;
    for (int s = 0; s < state->species_count; s++)
        bare |= state->species[s].recipe.bare && !state->species[s].test;
    return grid_absorbs(&state->grid) && bare && grid_dimensions(&state->grid) > 1;
}

Status gauss_enforce(State *state, double tolerance, bool grounded, bool has_new_self_field)
{
    if (!leaves_field_in_layers(state, has_new_self_field))
        return solve(state, tolerance, grounded);
    SCOPED(components_free) Field added[COMPONENTS] = {0};
    for (int a = 0; a < AXES; a++) {
        TRY(field_create(&added[a], &state->grid, yee_stagger(EX + a)));
        field_add(&added[a], -1, &state->field[EX + a]);
    }
    TRY(solve(state, tolerance, grounded));
    for (int a = 0; a < AXES; a++) {
        field_add(&added[a], 1, &state->field[EX + a]);
        if (grid_maximum(&state->grid, field_peak(&added[a])) == 0)
            continue;
        TRY(pml_create_static(&state->pml, &state->grid));
        field_add(&state->pml.static_field[a], 1, &added[a]);
    }
    return STATUS_OK;
}
