#include "libcore/analysis/dispersion.h"

#include "libcore/banded/enhance.h"
#include "libcore/base/memory.h"
#include "libcore/maxwell/curl.h"

Dispersion dispersion_at(const Stencil *difference, Method method, double courant, double k)
{
    const double nudge = 1e-3;
    double phase = courant * stencil_wave_number(difference, k);
    double complex logarithm = method_logarithm(method, phase);
    double error_slope =
        (cimag(method_logarithm(method, phase + nudge) - method_logarithm(method, phase - nudge))) /
        (2 * nudge);
    return (Dispersion){.phase_lag = 1 - cimag(logarithm) / (courant * k),
                        .group_lag = 1 - error_slope * stencil_group_velocity(difference, k),
                        .damping = -creal(logarithm) / courant};
}

/* Enhanced differences and split steps have zeros in their errors, so longer waves are tried too. */
static bool meets(const Demand *demand, const Stencil *difference, const Plan *plan)
{
    enum { WAVES = 12 };
    for (int n = WAVES; n > 0; n--) {
        double k = 2 * M_PI / plan->cells * n / WAVES,
               cells = demand->distance / demand->wavelength * plan->cells;
        Dispersion found = dispersion_at(difference, plan->method, plan->courant, k);
        double lag = fmax(fabs(found.phase_lag), fabs(found.group_lag)) * cells * k / (2 * M_PI);
        if (!(lag <= demand->tolerance && fabs(expm1(-2 * found.damping * cells)) <= demand->tolerance))
            return false;
    }
    return true;
}

/* What the axes across z bring to a plan. */
typedef struct {
    double norm2;      /* of their differences, in 1/m² */
    double finest;     /* m */
    int taps;          /* of their differences */
    double other_work; /* of a cell's particles, in taps */
} Across;

static Across measure_across(const State *state)
{
    /* A particle costs about as much as this many taps of H, in the cases of `make bench`. */
    const double particle_taps = 200;
    Across across = {.finest = INFINITY};
    if (!state)
        return across;
    FOR_EACH_AXIS(a, &state->grid) {
        if (a == Z)
            continue;
        Stencil difference = scheme_difference(&state->operators.scheme, a, true);
        const Axis *axis = &state->grid.axis[a];
        across.norm2 += grid_is_cylindrical(&state->grid)
                            ? curl_axis_norm2(&state->grid, &state->operators, a) / square(axis->spacing)
                            : square(stencil_wave_number(&difference, M_PI) / axis->spacing);
        across.finest = fmin(across.finest, state->grid.axis[a].spacing);
        across.taps += axis->harmonics ? 1 : state->operators.scheme.order[a];
    }
    FOR_EACH_SPECIES(species, state) {
        const int *per_cell = species->recipe.per_cell;
        across.other_work += species->recipe.density > 0
                                 ? particle_taps * per_cell[X] * per_cell[Y] * per_cell[Z] /
                                       max_int(1, state->grid.axis[Y].harmonics)
                                 : 0;
    }
    return across;
}

typedef struct {
    Demand demand;
    Across across;
    double limit[PSATD]; /* of each method */
    Plan best;
    double least_cost;
} Search;

static void try_plan(Search *search, const Stencil *difference, Plan plan)
{
    /* Loading and storing a cell costs about as much as 16 taps. */
    double dz = search->demand.wavelength / plan.cells;
    double work =
        method_cost(plan.method) * (16 + plan.order + search->across.taps) + search->across.other_work;
    double cost = square(plan.cells) / plan.courant * work;
    double norm = sqrt(square(stencil_wave_number(difference, M_PI)) + square(dz) * search->across.norm2);
    bool stable =
        plan.courant * norm <= 0.9 * search->limit[plan.method] && plan.courant * dz <= search->across.finest;
    bool suits_plasma =
        search->across.other_work == 0 || (plan.cells >= 8 && plan.cells / plan.courant >= 16);
    if (cost < search->least_cost && stable && suits_plasma && meets(&search->demand, difference, &plan)) {
        search->least_cost = cost;
        search->best = plan;
    }
}

Status dispersion_plan(Plan *plan, Demand demand, const State *state)
{
    static const double cells[] = {3, 3.5, 4, 4.5, 5, 6, 7, 8, 10, 12, 16, 24, 32};
    static const double courants[] = {1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05};
    Search search = {demand, measure_across(state), .least_cost = INFINITY};
    for (Method method = 0; method < PSATD; method++)
        search.limit[method] = method_limit(method);
    for (int order = 2; order <= MAX_ORDER; order += 2)
        for (int enhance = 0; enhance <= (order % 8 ? 0 : 3); enhance++) {
            Stencil difference = stencil_enhanced(order, enhance, true);
            for (int n = 0; n < LENGTH(cells) * LENGTH(courants) * PSATD; n++)
                try_plan(&search, &difference,
                         (Plan){cells[n / PSATD / LENGTH(courants)], order, enhance, n % PSATD,
                                courants[n / PSATD % LENGTH(courants)]});
        }
    REQUIRE(isfinite(search.least_cost),
            "no set-up meets this tolerance over this distance; allow a larger one");
    *plan = search.best;
    return STATUS_OK;
}
