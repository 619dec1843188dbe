#include "libcore/banded/enhance.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { SAMPLES = 3000, ROWS = 2 * SAMPLES };

/* The error of the group velocity is fitted by least squares, up to where the plain difference has
 * `band_edge`. It may pass neither zero nor the plain one's by more than `allowance`. The paper says "2e-7"
 * and gives no band; these are the values that its two tables imply. */
static const double band_edge = 3.59e-3;

static double allowance(int enhance)
{
    return enhance <= 2 ? 2.02e-7 : 1.5e-7;
}

typedef struct {
    int count;
    double plain[SAMPLES], lowest[SAMPLES]; /* 1 - v/c of the orders n and n - 2E */
    double change[MAX_ENHANCE][SAMPLES];    /* that of each other order, less the lowest's */
} Errors;

static void sample_errors(double error[SAMPLES], int order)
{
    Stencil difference = stencil_difference(order, true);
    for (int s = 0; s < SAMPLES; s++)
        error[s] = 1 - stencil_group_velocity(&difference, M_PI * (s + 0.5) / SAMPLES);
}

static double error_at(int s, const double *share, const Errors *errors)
{
    double error = errors->lowest[s];
    for (int n = 0; n < errors->count; n++)
        error += share[n] * errors->change[n][s];
    return error;
}

static bool keeps_bounds(const double *share, const Errors *errors)
{
    const double allowed = 2.1e-7; /* the larger allowance, and what a penalty leaves over it */
    for (int s = 0; s < SAMPLES; s++) {
        double error = error_at(s, share, errors);
        if (error < -allowed || error > errors->plain[s] + allowed)
            return false;
    }
    return true;
}

/* One fit, in which each bound that `share` breaks counts as a heavy equation. */
static void improve(double *share, const Errors *errors, double penalty)
{
    double matrix[MAX_ENHANCE][ROWS], target[ROWS], allowed = allowance(errors->count);
    for (int s = 0; s < SAMPLES; s++) {
        double error = error_at(s, share, errors);
        double bound = fmin(fmax(error, -allowed), errors->plain[s] + allowed);
        /* A soft edge, so that the result does not hang on one sample. */
        double in_band = fmin(fmax(30 * log(band_edge / fabs(errors->plain[s])) + 0.5, 0), 1);
        double broken = bound == error ? 0 : penalty;
        target[s] = -in_band * errors->lowest[s];
        target[SAMPLES + s] = broken * (bound - errors->lowest[s]);
        for (int n = 0; n < errors->count; n++) {
            matrix[n][s] = in_band * errors->change[n][s];
            matrix[n][SAMPLES + s] = broken * errors->change[n][s];
        }
    }
    if (LAPACKE_dgels(LAPACK_COL_MAJOR, 'N', ROWS, errors->count, 1, matrix[0], ROWS, target, ROWS) == 0)
        for (int n = 0; n < errors->count; n++)
            share[n] = target[n];
}

void enhance_coefficients(double share[MAX_ENHANCE], int order, int enhance)
{
    Errors errors = {.count = enhance};
    double trial[MAX_ENHANCE] = {0};
    sample_errors(errors.plain, order);
    sample_errors(errors.lowest, order - 2 * enhance);
    for (int n = 0; n < enhance; n++) {
        sample_errors(errors.change[n], order - 2 * n);
        for (int s = 0; s < SAMPLES; s++)
            errors.change[n][s] -= errors.lowest[s];
        share[n] = trial[n] = n == 0;
    }
    /* Under a heavy penalty, rounding can make a bound seem kept. The next fit then ignores and breaks it, so
     * the result is the last fit that keeps all. */
    enum { FITS_PER_DOUBLING = 8, DOUBLINGS = 20 };
    for (int doubling = 0; doubling <= DOUBLINGS; doubling++)
        for (int fit = 0; fit < FITS_PER_DOUBLING; fit++) {
            improve(trial, &errors, ldexp(1, doubling));
            if (keeps_bounds(trial, &errors))
                memcpy(share, trial, sizeof *share * (size_t)enhance);
        }
}

Stencil stencil_enhanced(int order, int enhance, bool to_half)
{
    Stencil sum = stencil_centred(order, !to_half, to_half);
    double share[MAX_ENHANCE] = {0}, rest = 1;
    if (enhance)
        enhance_coefficients(share, order, enhance);
    for (int n = 0; n <= enhance; n++) {
        Stencil part = stencil_difference(order - 2 * n, to_half);
        double factor = n < enhance ? share[n] : rest;
        rest -= factor;
        for (int j = 0; j < part.width; j++)
            sum.weight[n + j] += factor * part.weight[j];
    }
    return sum;
}
