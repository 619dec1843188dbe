#include "libcore/state/self_field.h"

#include "libcore/banded/product.h"
#include "libcore/base/memory.h"
#include "libcore/maxwell/poisson.h"
#include "libcore/state/gauss.h"

#include <lapacke.h>

/* Below the first, a bunch is at rest. Below the second, 1/γ² is too small a share to be worth a solution. */
static const double least_speed = 1e-6, least_static_share = 0.01;

/* In c. It is 0 for a plasma. */
static double bunch_speed(const Species *species, const Grid *grid)
{
    double weight = 0, flux = 0;
    if (species->recipe.density > 0 || species_source(species) == 0)
        return 0;
    FOR_EACH_PARTICLE(walk, species, grid) {
        const double *value = walk.particle.value, *u = &value[MOMENTUM];
        weight += value[WEIGHT];
        flux += value[WEIGHT] * u[Z] / sqrt(1 + square(u[X]) + square(u[Y]) + square(u[Z]));
    }
    weight = grid_sum(grid, weight);
    flux = grid_sum(grid, flux);
    return fabs(flux) > least_speed * weight ? flux / weight : 0;
}

/* The charge densities of the species that have no background. */
typedef struct {
    int count;
    const Species *species[MAX_SPECIES];
    Field charge[MAX_SPECIES];
    double missing[MAX_SPECIES]; /* the share of each that has no field */
} Charges;

static void charges_free(Charges *charges)
{
    for (int n = 0; n < charges->count; n++)
        field_free(&charges->charge[n]);
}

static double overlap(const Field *a, const Field *b, const Grid *grid)
{
    double sum = 0;
    FOR_EACH_POINT(at, a->size)
        sum += (double)*field_at(a, at) * *field_at(b, at);
    return grid_sum(grid, sum);
}

/* By least squares, because species may overlap, and a field may have come from anywhere. */
static Status find_missing(Charges *charges, const Field *residual, const Grid *grid)
{
    int count = charges->count;
    OWNED double *matrix = NULL;
    TRY(ALLOCATE(matrix, count * count));
    for (int i = 0; i < count; i++) {
        charges->missing[i] = overlap(&charges->charge[i], residual, grid);
        for (int j = 0; j <= i; j++)
            matrix[i * count + j] = overlap(&charges->charge[i], &charges->charge[j], grid);
        matrix[i * count + i] =
            matrix[i * count + i] * (1 + 1e-9) + DBL_MIN; /* two may be alike, or one empty */
    }
    REQUIRE(LAPACKE_dposv(LAPACK_COL_MAJOR, 'U', count, 1, matrix, count, charges->missing, count) == 0,
            "the charges of the species are too large to tell apart");
    return STATUS_OK;
}

static bool is_closed(const Axis *axis)
{
    return !axis->cells || axis_is_periodic(axis) ||
           (axis->boundary[LOW] == BOUNDARY_MIRROR && axis->boundary[HIGH] == BOUNDARY_MIRROR);
}

/* If no field can leave sideways, the mean over each plane has the same field at any speed. */
static Status remove_sheets(const Field *charge, const Grid *grid)
{
    if (!is_closed(&grid->axis[X]) || !is_closed(&grid->axis[Y]))
        return STATUS_OK;
    int planes = axis_points(&grid->axis[Z], false), start = grid->axis[Z].start;
    OWNED double *sum = NULL;
    TRY(ALLOCATE(sum, 2 * planes));
    double *volume = sum + planes;
    FOR_EACH_POINT(at, charge->size) {
        sum[start + at[Z]] += node_volume(grid, at) * *field_at(charge, at);
        volume[start + at[Z]] += node_volume(grid, at);
    }
    grid_sum_each(grid, sum, 2 * planes);
    FOR_EACH_POINT(at, charge->size)
        *field_at(charge, at) -= (Real)(sum[start + at[Z]] / volume[start + at[Z]]);
    return STATUS_OK;
}

/* Adds to E what it lacks of the field of share · charge. */
static Status solve(const Calculus *calculus, const Field electric[AXES], double share, const Field *charge,
                    double allowed)
{
    SCOPED(field_free) Field residual = {0};
    TRY(field_create(&residual, calculus->grid, ON_NODES));
    for (int pass = 0; pass < 2; pass++) { /* the second removes the rounding of the first */
        field_clear(&residual);
        field_add(&residual, (Real)share, charge);
        divergence_subtract(calculus, &residual, electric);
        TRY(remove_sheets(&residual, calculus->grid));
        TRY(poisson_add_field(
            calculus, electric, &residual,
            fmax(0.1 * allowed, sqrt(REAL_EPSILON) * grid_maximum(calculus->grid, field_peak(&residual)))));
    }
    return STATUS_OK;
}

static Status find_magnetic(const Field field[COMPONENTS], double speed, const Calculus *calculus)
{
    Stencil midpoint = stencil_midpoint(calculus->operators->scheme.order[Z], true);
    SCOPED(banded_free) Banded to_half = {0};
    TRY(banded_from_stencil(&to_half, calculus->grid, Z, &midpoint, ODD));
    for (int a = X; a < Z; a++) {
        Field shifted = banded_apply(&calculus->scratch, &to_half, &field[EX + a], calculus->grid);
        field_add(&field[BY - a], (Real)(a == X ? speed : -speed), &shifted);
    }
    return STATUS_OK;
}

static Status add_field(State *state, const Field *charge, double speed, double allowed)
{
    const Grid *grid = &state->grid;
    SCOPED(calculus_free) Calculus calculus = {0};
    SCOPED(components_free) Field moving[COMPONENTS] = {0};
    TRY(calculus_create(&calculus, grid, &state->operators, true));
    TRY(components_create(moving, grid, true));
    double contraction = calculus.contraction = fmax((1 - speed) * (1 + speed), 1e-14);
    TRY(solve(&calculus, moving, 1, charge, allowed));
    TRY(find_magnetic(moving, speed, &calculus));
    calculus.contraction = 1;
    if (contraction > least_static_share && grid_absorbs(grid))
        TRY(solve(&calculus, moving, 1 - contraction, charge, allowed));
    for (int c = 0; c < COMPONENTS; c++)
        field_add(&state->field[c], 1, &moving[c]);
    absorber_remember(&state->absorber, moving, grid);
    return STATUS_OK;
}

Status self_fields_add(State *state, double tolerance)
{
    const Grid *grid = &state->grid;
    bool any_moves = false;
    for (int s = 0; s < state->species_count; s++)
        any_moves |= bunch_speed(&state->species[s], grid) != 0;
    if (!any_moves || grid_dimensions(grid) == 1)
        return STATUS_OK;
    SCOPED(field_free) Field residual = {0};
    double allowed = 0;
    TRY(gauss_residual(&residual, &allowed, state, tolerance));
    if (grid_maximum(grid, field_peak(&residual)) <= allowed)
        return STATUS_OK;

    SCOPED(charges_free) Charges charges = {0};
    FOR_EACH_SPECIES(species, state)
        if (species->recipe.bare) {
            charges.species[charges.count] = species;
            TRY(gauss_charge(&charges.charge[charges.count++], state, species));
        }
    TRY(find_missing(&charges, &residual, grid));
    for (int n = 0; n < charges.count; n++) {
        double speed = bunch_speed(charges.species[n], grid);
        if (speed != 0 && charges.missing[n] > 0.5)
            TRY(add_field(state, &charges.charge[n], speed, allowed));
    }
    return STATUS_OK;
}
