#include "libcore/maxwell/propagator.h"

#include "libcore/banded/discretise.h"
#include "libcore/base/memory.h"
#include "libcore/maxwell/axis_values.h"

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

/* The largest σ·dt that is stable. In the layers, dt·H has its eigenvalues in the rectangle of real parts
 * from -σ·dt to 0 and imaginary parts up to dt·‖H‖. */
static double series_damping_limit(Method method, double highest_phase)
{
    enum { PHASES = 32 };
    const double increment = 1.0 / 32;
    for (int steps = 0;; steps++)
        for (int i = 0; i <= PHASES; i++)
            if (creal(series_logarithm(method, -(steps + 1) * increment + I * highest_phase * i / PHASES)) >
                0)
                return steps * increment;
}

/* That of a split step is from trials with noise, in which split:4, the least stable, grew at 3.75. */
static const double split_damping_limit = 2;

/* In a split step E and B each have their own clock. A stage lets the memory decay exactly over its own time,
 * and the other field up to the end of that time (Lawson's method), so a wave that meets the layer head on
 * sees no change of impedance. */
static void damp_stages(Damping *damping, const Splitting *splitting, double dt, int a, bool magnetic,
                        int point, double sigma)
{
    double electric_clock = 0, magnetic_clock = 0;
    for (int i = 0; i < splitting->stages + !magnetic; i++) {
        double duration = dt * (magnetic ? splitting->magnetic[i] : splitting->electric[i]);
        electric_clock += dt * splitting->electric[i];
        magnetic_clock += magnetic ? duration : i ? dt * splitting->magnetic[i - 1] : 0;
        damping[i].loss[a][magnetic][point] = (Real)(-expm1(-sigma * duration) / duration);
        damping[i].gain[a][magnetic][point] =
            (Real)exp(sigma * (magnetic ? 1 : -1) * (electric_clock - magnetic_clock));
    }
}

static Status prepare_layers(Propagator *propagator)
{
    const Grid *grid = propagator->maxwell.grid;
    bool split = method_is_split(propagator->method);
    Splitting splitting = split ? splitting_of(propagator->method, propagator->rule) : (Splitting){0};
    double dt = propagator->dt, phase = dt * curl_norm(grid, propagator->maxwell.operators);
    double highest = (split ? split_damping_limit : series_damping_limit(propagator->method, phase)) / dt;
    OWNED Damping *damping = NULL;
    TRY(ALLOCATE(damping, splitting.stages + 1));
    FOR_EACH_AXIS(a, grid)
        for (int half = 0; half <= 1; half++) {
            Real sigma[LAYER_POINTS];
            propagator->echo = fmax(propagator->echo, pml_profile(sigma, grid, a, half, highest));
            for (int i = 0; i < grid->axis[a].layer[LOW] + grid->axis[a].layer[HIGH]; i++) {
                damping->loss[a][half][i] = sigma[i];
                damping->gain[a][half][i] = 1;
                if (split)
                    damp_stages(damping, &splitting, dt, a, half, i, sigma[i]);
            }
        }
    const Backend *backend = BACKEND_OF(grid);
    size_t bytes = sizeof *damping * (size_t)(splitting.stages + 1);
    TRY(backend->allocate(backend, &propagator->damping, bytes, 1));
    backend->copy(backend, propagator->damping, damping, bytes);
    return split ? STATUS_OK : pml_create(&propagator->partial, grid);
}

Status propagator_create(Propagator *propagator, const Grid *grid, const Operators *operators, Method method,
                         SourceRule rule, double dt)
{
    *propagator = (Propagator){.maxwell = {grid, operators}, .method = method, .rule = rule, .dt = dt};
    if (!works_by_modes(propagator))
        return prepare_layers(propagator);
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
    return method_is_split(method) ? 0 : pml_bytes(grid);
}

void propagator_free(Propagator *propagator)
{
    if (propagator->damping) {
        const Backend *backend = BACKEND_OF(propagator->maxwell.grid);
        backend->release(backend, propagator->damping);
    }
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
    Stage stage = {.base = state, .out = state, .current = current, .damping = propagator->damping};
    for (int n = order; n >= 1; n--) {
        stage.in = stage.out;
        stage.out = n == 1 ? state : &partial[n % 2];
        stage.step = (Real)(propagator->dt / n);
        stage.source = (Real)source_weight(propagator->rule, n);
        curl_advance(&propagator->maxwell, &stage, EX);
        curl_advance(&propagator->maxwell, &stage, BX);
    }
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
                       (Real)(splitting.current[i] / splitting.electric[i])};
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
