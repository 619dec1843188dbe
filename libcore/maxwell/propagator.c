#include "libcore/maxwell/propagator.h"

#include "libcore/banded/discretise.h"
#include "libcore/maxwell/axis_values.h"
#include "libcore/maxwell/boosted.h"
#include "libcore/maxwell/damping.h"

static bool works_by_modes(const Propagator *propagator)
{
    return propagator->method == PSATD || propagator->maxwell.operators->scheme.spectral;
}

/* The modes know only the scheme, so they would pass over an edit. */
static Status require_unedited(const Grid *grid, const Operators *operators)
{
    SCOPED(operators_free) Operators fresh = {0};
    TRY(discretise(&fresh, grid, operators->scheme));
    for (int kind = DIFF_TO_HALF; kind <= DIFF_TO_NODE; kind++)
        FOR_EACH_AXIS(a, grid)
            REQUIRE(banded_distance(&operators->matrix[kind][a], &fresh.matrix[kind][a]) < 1e-9,
                    "psatd cannot apply %s_%s, which has been edited; use a Taylor or split propagator",
                    operator_info[kind].name, axis_names[a]);
    return STATUS_OK;
}

Status propagator_create(Propagator *propagator, const Grid *grid, const Operators *operators, Method method,
                         SourceRule rule, double dt)
{
    *propagator = (Propagator){.maxwell = {grid, operators}, .method = method, .rule = rule, .dt = dt};
    FOR_EACH_TRANSVERSE(c)
        if (grid_is_boosted(grid))
            TRY(field_create(&propagator->mixed[c], grid, yee_stagger(c)));
    if (!works_by_modes(propagator)) {
        TRY(damping_create(&propagator->damping, &propagator->echo, &propagator->maxwell, method, rule, dt));
        return method_is_split(method) ? STATUS_OK : pml_create(&propagator->partial, grid);
    }
    REQUIRE(!grid->domain, "psatd and spectral derivatives transform the whole box at once, so ranks cannot "
                           "share them; use banded ones with a Taylor or split propagator");
    REQUIRE(!method_is_split(method),
            "%s is for banded derivatives; with spectral ones, psatd loses no energy and costs less",
            method_names[method]);
    TRY(grid_require_modes(grid, method_names[method]));
    TRY(require_unedited(grid, operators));
    return spectral_create(&propagator->spectral, grid, &operators->scheme, method, rule, dt);
}

double propagator_bytes(const Grid *grid, const Operators *operators, Method method)
{
    if (works_by_modes(&(Propagator){.maxwell = {grid, operators}, .method = method}))
        return spectral_bytes(grid);
    return method_is_split(method) ? 0
                                   : pml_bytes(grid) + (grid_is_boosted(grid) ? 4 * field_bytes(grid) : 0);
}

void propagator_free(Propagator *propagator)
{
    if (propagator->damping) {
        const Backend *backend = BACKEND_OF(propagator->maxwell.grid);
        backend->release(backend, propagator->damping);
    }
    components_free(&propagator->mixed);
    pml_free(&propagator->partial);
    spectral_free(&propagator->spectral);
}

/* By Horner's rule: W ← Ψ + (dt/n)·(H·W - weight·J) for n = order, ..., 1. */
static void sum_series(const Propagator *propagator, const MaxwellVector *state, const Field *current,
                       const Field scratch[PROPAGATOR_SCRATCH], int order)
{
    /* The new E is done with the old B before the new B replaces it, so only E needs two copies. */
    MaxwellVector partial[2];
    for (int c = 0; c < COMPONENTS; c++)
        for (int copy = 0; copy < 2; copy++) {
            const Field *memory = &scratch[copy && c < BX ? COMPONENTS + c : c];
            partial[copy].field[c] = field_view(memory, propagator->maxwell.grid, state->field[c].stagger);
            partial[copy].pml = &propagator->partial;
        }
    Stage stage = {.base = state,
                   .out = state,
                   .current = current,
                   .damping = propagator->damping,
                   .mixed = grid_is_boosted(propagator->maxwell.grid) ? propagator->mixed : NULL};
    for (int n = order; n >= 1; n--) {
        stage.in = stage.out;
        stage.out = n == 1 ? state : &partial[n % 2];
        stage.step = (Real)(propagator->dt / n);
        stage.source = (Real)source_weight(propagator->rule, n);
        if (stage.mixed)
            boosted_mix(&propagator->maxwell, stage.mixed, stage.in->field);
        curl_advance(&propagator->maxwell, &stage, EX);
        curl_advance(&propagator->maxwell, &stage, BX);
    }
    if (stage.mixed)
        boosted_absorb(state->field, propagator->maxwell.grid, propagator->dt);
}

static void alternate(const Propagator *propagator, const MaxwellVector *state, const Field *current)
{
    Splitting splitting = splitting_of(propagator->method, propagator->rule);
    for (int i = 0; i <= splitting.stages; i++) {
        Stage stage = {state,
                       state,
                       state,
                       current,
                       &propagator->damping[i],
                       (Real)(propagator->dt * splitting.electric[i]),
                       .source = (Real)(splitting.current[i] / splitting.electric[i])};
        curl_advance(&propagator->maxwell, &stage, EX);
        stage.step = (Real)(propagator->dt * splitting.magnetic[i]);
        if (i < splitting.stages)
            curl_advance(&propagator->maxwell, &stage, BX);
    }
}

void propagate(const Propagator *propagator, const Field field[COMPONENTS], const Pml *pml,
               const Field *current, const Field scratch[PROPAGATOR_SCRATCH], int64_t step)
{
    MaxwellVector state = {.pml = pml};
    for (int c = 0; c < COMPONENTS; c++)
        state.field[c] = field[c];
    for (int a = 0; a < AXES && pml->static_field[a].data; a++)
        field_add(&field[EX + a], -1, &pml->static_field[a]);
    if (works_by_modes(propagator))
        spectral_propagate(&propagator->spectral, field, current, step);
    else if (method_is_split(propagator->method))
        alternate(propagator, &state, current);
    else
        sum_series(propagator, &state, current, scratch, method_stages(propagator->method, step));
    for (int a = 0; a < AXES && pml->static_field[a].data; a++)
        field_add(&field[EX + a], 1, &pml->static_field[a]);
    axis_values_update(field, propagator->maxwell.grid, propagator->maxwell.operators);
}
