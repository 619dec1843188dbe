#include "libcore/maxwell/spectral.h"

#include "libcore/base/memory.h"
#include "libcore/grid/bricks.h"

#include <stdlib.h>

Status spectral_create(Spectral *spectral, const Grid *grid, const Scheme *scheme, Method method,
                       SourceRule rule, double dt)
{
    *spectral = (Spectral){.method = method, .rule = rule, .dt = dt};
    const Modes *modes = &spectral->modes;
    TRY(modes_create(&spectral->modes, grid, scheme));
    for (int n = 0; n < LENGTH(spectral->amplitude); n++)
        TRY(ALLOCATE(spectral->amplitude[n], modes->count));
    /* Q⁻¹ of a spectral derivative is not banded, so the filter cannot hold it. */
    bool corrects = scheme->spectral && scheme->continuity == CONTINUITY_EXACT;
    for (int a = 0; a < AXES; a++) {
        TRY(ALLOCATE(spectral->correction[a], modes->size[a]));
        for (int m = 0; m < modes->size[a]; m++)
            spectral->correction[a][m] =
                corrects && modes->k[a][m] != 0 ? 2 * sin(modes->k[a][m] / 2) / modes->k[a][m] : 1;
    }
    return STATUS_OK;
}

double spectral_bytes(const Grid *grid)
{
    return (COMPONENTS + AXES) * field_bytes(grid) * sizeof(double) / sizeof(Real);
}

void spectral_free(Spectral *spectral)
{
    modes_free(&spectral->modes);
    for (int n = 0; n < LENGTH(spectral->amplitude); n++)
        free(spectral->amplitude[n]);
    for (int a = 0; a < AXES; a++)
        free(spectral->correction[a]);
}

/* On one mode H³ is -ω²·H, so any function of dt·H is 1 + first·dt·H + second·(dt·H)². */
typedef struct {
    double first, second;
} Function;

/* exp(share·dt·H) */
static Function exponential(double phase, double share)
{
    if (phase == 0)
        return (Function){0, 0};
    double sine = sin(share * phase / 2) / phase;
    return (Function){2 * sine * cos(share * phase / 2), 2 * sine * sine};
}

static Function exact_source(SourceRule rule, double phase, Function step)
{
    if (rule == SOURCE_TRAPEZOID)
        return (Function){step.first / 2, step.second / 2};
    if (rule != SOURCE_CONSTANT)
        return exponential(phase, 0.5);
    return (Function){step.second,
                      phase < 1e-3 ? 1.0 / 6 - phase * phase / 120 : (1 - step.first) / (phase * phase)};
}

/* The sum of coefficient[n]·(dt·H)^n, where coefficient[0] is 1. */
static Function series(const double *coefficient, int last, double phase)
{
    Function sum = {0, 0};
    for (int n = last; n >= 1; n--) {
        double *part = n % 2 ? &sum.first : &sum.second;
        *part = coefficient[n] - phase * phase * *part;
    }
    return sum;
}

static void cross(double out[AXES], const double a[AXES], const double b[AXES])
{
    for (int n = 0; n < AXES; n++)
        out[n] = a[(n + 1) % AXES] * b[(n + 2) % AXES] - a[(n + 2) % AXES] * b[(n + 1) % AXES];
}

/* H takes (E, B) to (-k × B, -k × E); here k comes multiplied by dt, and so does the current. */
static void advance_mode(double value[COMPONENTS + AXES], const double k[AXES], Function step,
                         Function source)
{
    double *electric = value, *magnetic = value + BX, *current = value + COMPONENTS;
    double curl_e[AXES], curl_b[AXES], curl_j[AXES], for_e[AXES], for_b[AXES];
    cross(curl_e, k, electric);
    cross(curl_b, k, magnetic);
    cross(curl_j, k, current);
    for (int a = 0; a < AXES; a++) {
        for_e[a] = step.second * curl_e[a] - step.first * magnetic[a] - source.second * curl_j[a];
        for_b[a] = step.second * curl_b[a] - step.first * electric[a] + source.first * current[a];
    }
    cross(curl_e, k, for_e);
    cross(curl_b, k, for_b);
    for (int a = 0; a < AXES; a++) {
        electric[a] += curl_e[a] - current[a];
        magnetic[a] += curl_b[a];
    }
}

static void advance_modes(const Spectral *spectral, bool driven, int order)
{
    enum { MAX_TERMS = 17 };
    double of_step[MAX_TERMS] = {1}, of_source[MAX_TERMS] = {1};
    for (int n = 1; n <= order; n++) {
        of_step[n] = of_step[n - 1] / n;
        of_source[n - 1] = of_step[n] * source_weight(spectral->rule, n);
    }
    const Modes *modes = &spectral->modes;
#pragma omp parallel for if (worth_threads(modes->size))
    for (size_t n = 0; n < modes->count; n++) {
        size_t row = n / (size_t)modes->size[Z];
        const size_t mode[AXES] = {row / (size_t)modes->size[Y], row % (size_t)modes->size[Y],
                                   n % (size_t)modes->size[Z]};
        double k[AXES], value[COMPONENTS + AXES];
        for (int a = 0; a < AXES; a++) {
            k[a] = spectral->dt * modes->seen[a][mode[a]];
            value[COMPONENTS + a] = driven ? spectral->dt * spectral->correction[a][mode[a]] *
                                                 spectral->amplitude[COMPONENTS + a][n]
                                           : 0;
        }
        for (int c = 0; c < COMPONENTS; c++)
            value[c] = spectral->amplitude[c][n];
        double phase = sqrt(square(k[X]) + square(k[Y]) + square(k[Z]));
        Function step = order ? series(of_step, order, phase) : exponential(phase, 1);
        advance_mode(value, k, step,
                     order ? series(of_source, order - 1, phase) : exact_source(spectral->rule, phase, step));
        for (int c = 0; c < COMPONENTS; c++)
            spectral->amplitude[c][n] = value[c];
    }
}

void spectral_propagate(const Spectral *spectral, const Field field[COMPONENTS], const Field *current,
                        int64_t step)
{
    const Modes *modes = &spectral->modes;
#pragma omp parallel for schedule(dynamic) if (worth_threads(modes->size))
    for (int n = 0; n < COMPONENTS + (current ? AXES : 0); n++)
        modes_analyse(modes, spectral->amplitude[n], n < COMPONENTS ? &field[n] : &current[n - COMPONENTS]);
    advance_modes(spectral, current != NULL, method_stages(spectral->method, step));
#pragma omp parallel for schedule(dynamic) if (worth_threads(modes->size))
    for (int c = 0; c < COMPONENTS; c++)
        modes_synthesise(modes, &field[c], spectral->amplitude[c]);
}
