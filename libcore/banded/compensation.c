#include "libcore/banded/compensation.h"

#include "libcore/base/real.h"

#include <lapacke.h>

enum { REACH = 8, SAMPLES = 256 };

static double roll_off(double k)
{
    return k <= M_PI / 2 ? 1 : square(sin(k));
}

static double wanted_gain(int shape, int refinement, double k)
{
    double phase = k / (2 * refinement), smoothing = pow(sin(phase) / phase, shape + 1);
    return 1 + (1 / smoothing - 1) * roll_off(k);
}

/* The resolved band must be met closely. The rest only guides the fit, and less and less towards the highest
 * wave number, which no stencil from the half points can pass. */
static double importance(double k)
{
    return k <= M_PI / 2 ? 1 : 2e-4 * roll_off(k);
}

Status compensation_stencil(Stencil *stencil, int shape, int refinement, bool from_half, bool to_half)
{
    bool shifts = from_half != to_half;
    *stencil = stencil_centred(2 * REACH + !shifts, from_half, to_half);
    /* The unknowns are the pairs of weights outside the innermost, which then makes the sum 1. */
    int pairs = REACH - shifts;
    double innermost = stencil_offset(stencil, pairs);
    double matrix[REACH][SAMPLES], target[SAMPLES];
    for (int s = 0; s < SAMPLES; s++) {
        double k = M_PI * (s + 0.5) / SAMPLES;
        target[s] = importance(k) * (wanted_gain(shape, refinement, k) - cos(k * innermost));
        for (int j = 0; j < pairs; j++)
            matrix[j][s] = importance(k) * 2 * (cos(k * stencil_offset(stencil, j)) - cos(k * innermost));
    }
    REQUIRE(LAPACKE_dgels(LAPACK_COL_MAJOR, 'N', SAMPLES, pairs, 1, matrix[0], SAMPLES, target, SAMPLES) == 0,
            "the fit of the shape compensation failed");

    double rest = 1;
    for (int j = 0; j < pairs; j++) {
        stencil->weight[j] = stencil->weight[stencil->width - 1 - j] = target[j];
        rest -= 2 * target[j];
    }
    stencil->weight[pairs] += rest / 2;
    stencil->weight[stencil->width - 1 - pairs] += rest / 2;
    return STATUS_OK;
}
