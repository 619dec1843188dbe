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
 * sees no change of impedance. In a series both times are 0. */
typedef struct {
    double duration, lead; /* of the stage, and of its field's clock over the other's when it ends */
} StageTimes;

static StageTimes stage_times(const Splitting *splitting, double dt, int stage, bool magnetic)
{
    const double *own = magnetic ? splitting->magnetic : splitting->electric,
                 *other = magnetic ? splitting->electric : splitting->magnetic;
    double lead = 0;
    for (int i = 0; i <= stage; i++)
        lead += own[i] - (i < stage || magnetic ? other[i] : 0);
    return (StageTimes){dt * own[stage], dt * lead};
}

static double gain_of(Absorption absorption, StageTimes times)
{
    return exp(-absorption.sigma * times.lead) / absorption.kappa;
}

static double loss_of(Absorption absorption, StageTimes times)
{
    return times.duration == 0 ? absorption.sigma
                               : -expm1(-absorption.sigma * times.duration) / times.duration;
}

/* The factor S/s of pml.h is a constant, which is its value for static fields, plus a multiple of 1/s. */
static void damp_axial(AxialDamping *damping, int i, LayerPoint point, StageTimes times)
{
    double ratio = point.transverse.sigma / point.axial.sigma, gain = gain_of(point.axial, times);
    double drive = point.transverse.kappa * (1 - ratio) * gain;
    damping->gain[i] = (Real)gain;
    damping->loss[i] = (Real)loss_of(point.axial, times);
    damping->azimuthal_gain[i] = (Real)(ratio * point.transverse.kappa / point.axial.kappa + drive);
    damping->azimuthal_drive[i] = (Real)drive;
}

static void damp_stage(Damping *damping, const Grid *grid, int a, bool half, const LayerPoint *points,
                       StageTimes times)
{
    for (int i = 0; i < grid->axis[a].layer[LOW] + grid->axis[a].layer[HIGH]; i++) {
        damping->gain[a][half][i] = (Real)gain_of(points[i].transverse, times);
        damping->loss[a][half][i] = (Real)loss_of(points[i].transverse, times);
        if (grid->axis[a].radial)
            damp_axial(&damping->axial[half], i, points[i], times);
    }
}

Status damping_create(Damping **created, double *echo, const Maxwell *maxwell, Method method, SourceRule rule,
                      double dt)
{
    const Grid *grid = maxwell->grid;
    bool split = method_is_split(method);
    Splitting splitting = split ? splitting_of(method, rule) : (Splitting){0};
    double phase = dt * curl_norm(grid, maxwell->operators);
    double highest = (split ? split_damping_limit : series_damping_limit(method, phase)) / dt;
    OWNED Damping *damping = NULL;
    TRY(ALLOCATE(damping, splitting.stages + 1));
    FOR_EACH_AXIS(a, grid)
        for (int half = 0; half <= 1; half++) {
            LayerPoint points[LAYER_POINTS];
            *echo = fmax(*echo, pml_profile(points, grid, a, half, highest));
            for (int stage = 0; stage <= splitting.stages; stage++)
                damp_stage(&damping[stage], grid, a, half, points, stage_times(&splitting, dt, stage, half));
        }
    const Backend *backend = BACKEND_OF(grid);
    size_t bytes = sizeof *damping * (size_t)(splitting.stages + 1);
    TRY(backend->allocate(backend, created, bytes, 1));
    backend->copy(backend, *created, damping, bytes);
    return STATUS_OK;
}
