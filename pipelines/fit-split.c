/* Fits the coefficients of the split propagators, and prints libcore/maxwell/split_table.h.
 *
 * On one wave a split step is a 2×2 matrix, which should be a rotation by the phase. The symmetric
 * coefficients minimise its relative error over the resolved band, by Levenberg and Marquardt's method from
 * many starts. A small penalty keeps them from growing large with opposite signs, which the absorbing layers
 * would not bear. The weights of the current are then fitted to the midpoint rule. */
#include "libcore/maxwell/method.h"

#include <lapacke.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PHASES = 12,
    MISFITS = 3 * PHASES + 2 * MAX_SPLIT + 2,
    ROWS = MISFITS + MAX_SPLIT,
    STARTS = 200,
    ITERATIONS = 300
};

typedef struct {
    int stages;
    double band, penalty;
} Goal;

/* Fills `count` symmetric coefficients that sum to 1 from the free ones, and returns how many it took. */
static int unfold(double *coefficient, int count, const double *free_ones)
{
    int taken = (count - 1) / 2;
    double rest = 1;
    for (int i = 0; i < taken; i++)
        rest -= 2 * (coefficient[i] = coefficient[count - 1 - i] = free_ones[i]);
    coefficient[taken] = coefficient[count - 1 - taken] = count % 2 ? rest : rest / 2;
    return taken;
}

static Splitting splitting_from(const double *unknown, int stages)
{
    Splitting splitting = {.stages = stages};
    unfold(splitting.magnetic, stages, unknown + unfold(splitting.electric, stages + 1, unknown));
    return splitting;
}

static double phase_of(const Goal *goal, int n)
{
    return goal->band * cos(M_PI * (n + 0.5) / (2 * PHASES));
}

/* Advances (E, B) of a wave, with a current that adds `drive` to E in all. */
static void step_wave(double wave[2], const Splitting *splitting, double phase, double drive)
{
    for (int i = 0; i <= splitting->stages; i++) {
        wave[0] += splitting->electric[i] * phase * wave[1] + splitting->current[i] * drive;
        wave[1] -= splitting->magnetic[i] * phase * wave[0];
    }
}

typedef void Misfit(double *misfit, const double *unknown, const Goal *goal, const Splitting *fixed);

static void step_misfit(double *misfit, const double *unknown, const Goal *goal, const Splitting *fixed)
{
    (void)fixed;
    Splitting splitting = splitting_from(unknown, goal->stages);
    for (int n = 0; n < PHASES; n++) {
        double phase = phase_of(goal, n), electric[2] = {1, 0}, magnetic[2] = {0, 1};
        step_wave(electric, &splitting, phase, 0);
        step_wave(magnetic, &splitting, phase, 0);
        *misfit++ = (electric[0] - cos(phase)) / pow(phase, 3);
        *misfit++ = (electric[1] + sin(phase)) / pow(phase, 3);
        *misfit++ = (magnetic[0] - sin(phase)) / pow(phase, 3);
    }
    for (int i = 0; i <= goal->stages; i++) {
        *misfit++ = goal->penalty * splitting.electric[i];
        *misfit++ = goal->penalty * splitting.magnetic[i];
    }
}

static void source_misfit(double *misfit, const double *unknown, const Goal *goal, const Splitting *fixed)
{
    Splitting splitting = *fixed;
    unfold(splitting.current, goal->stages + 1, unknown);
    for (int n = 0; n < PHASES; n++) {
        double phase = phase_of(goal, n), wave[2] = {0, 0};
        step_wave(wave, &splitting, phase, 1);
        *misfit++ = (wave[0] - cos(phase / 2)) / pow(phase, 2);
        *misfit++ = (wave[1] + sin(phase / 2)) / pow(phase, 2);
    }
    for (int i = 0; i <= goal->stages; i++)
        *misfit++ = 1e-5 * splitting.current[i];
}

static double evaluate(double misfit[ROWS], Misfit *function, const double *unknown, const Goal *goal,
                       const Splitting *fixed)
{
    memset(misfit, 0, sizeof(double) * ROWS);
    function(misfit, unknown, goal, fixed);
    double sum = 0;
    for (int row = 0; row < MISFITS; row++)
        sum += misfit[row] * misfit[row];
    return sum;
}

/* Returns the sum of squares that is left. */
static double minimise(double unknown[MAX_SPLIT], int count, Misfit *function, const Goal *goal,
                       const Splitting *fixed)
{
    double caution = 1e-2, least = INFINITY;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        double misfit[ROWS], slope[MAX_SPLIT][ROWS], other[ROWS], trial[MAX_SPLIT];
        least = evaluate(misfit, function, unknown, goal, fixed);
        for (int n = 0; n < count; n++) {
            const double nudge = 1e-5;
            memcpy(trial, unknown, sizeof trial);
            trial[n] += nudge;
            evaluate(slope[n], function, trial, goal, fixed);
            trial[n] -= 2 * nudge;
            evaluate(other, function, trial, goal, fixed);
            for (int row = 0; row < MISFITS; row++)
                slope[n][row] = (slope[n][row] - other[row]) / (2 * nudge);
            slope[n][MISFITS + n] = caution;
        }
        if (LAPACKE_dgels(LAPACK_COL_MAJOR, 'N', ROWS, count, 1, slope[0], ROWS, misfit, ROWS) != 0)
            break;
        for (int n = 0; n < count; n++)
            trial[n] = unknown[n] - misfit[n];
        bool better = evaluate(other, function, trial, goal, fixed) < least;
        caution = fmin(fmax(caution * (better ? 0.5 : 2), 1e-12), 1);
        if (better)
            memcpy(unknown, trial, sizeof trial);
    }
    return least;
}

static Splitting fit(const Goal *goal)
{
    unsigned short seed[3] = {0};
    double least = INFINITY, weights[MAX_SPLIT] = {0};
    Splitting best = {0};
    for (int start = 0; start < STARTS; start++) {
        double unknown[MAX_SPLIT] = {0};
        for (int n = 0; n < goal->stages - 1; n++)
            unknown[n] = (3 * erand48(seed) - 0.5) / goal->stages;
        double left = minimise(unknown, goal->stages - 1, step_misfit, goal, NULL);
        if (left < least) {
            least = left;
            best = splitting_from(unknown, goal->stages);
        }
    }
    minimise(weights, goal->stages / 2, source_misfit, goal, &best);
    unfold(best.current, goal->stages + 1, weights);
    return best;
}

static void print_list(const char *name, const double *value, int count)
{
    printf("     .%s = {", name);
    for (int i = 0; i < count; i++)
        printf("%.17g%s", value[i], i + 1 == count ? "},\n" : i % 4 == 3 ? ",\n                  " : ", ");
}

int main(void)
{
    const Goal goals[] = {{4, 1.2, 1e-3}, {6, 1.6, 1e-5}, {8, 2.4, 1e-5}};
    puts("/* The output of pipelines/fit-split.c. `make split-table` writes it afresh. */\n#pragma once\n\n"
         "// clang-format off\nstatic const Splitting "
         "fitted_splittings[] = {");
    for (const Goal *goal = goals; goal < goals + sizeof goals / sizeof *goals; goal++) {
        Splitting splitting = fit(goal);
        printf("    {.stages = %d,\n", goal->stages);
        print_list("electric", splitting.electric, goal->stages + 1);
        print_list("magnetic", splitting.magnetic, goal->stages);
        print_list("current", splitting.current, goal->stages + 1);
        puts("    },");
    }
    puts("};\n// clang-format on");
    return 0;
}
