#include "libcore/maxwell/damping.h"

#include "libcore/base/memory.h"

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

Status damping_prepare(Propagator *propagator)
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
