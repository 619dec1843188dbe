#include "libcore/boost/transverse_series.h"

#include "libcore/base/memory.h"
#include "libcore/maxwell/calculus.h"
#include "libcore/maxwell/curl.h"

#include <fftw3.h>

enum { FEWEST_SAMPLES = 64, MOST_SAMPLES = 4096 };

typedef struct {
    const LightWaves *waves;
    double highest; /* k⊥² */
    int samples, terms;
    double complex *coefficient; /* `samples` for each wave */
} Series;

static void series_free(Series *series)
{
    memory_release(&series->coefficient);
}

static Status find_coefficients(Series *series, WaveFactor *factor, const void *context)
{
    int samples = series->samples, count = series->waves->count;
    TRY(RESIZE(series->coefficient, (size_t)samples * (size_t)count));
    for (int n = 0; n < count; n++) {
        double complex *value = series->coefficient + (ptrdiff_t)n * samples;
        fftw_plan plan = fftw_plan_many_r2r(1, &samples, 2, (double *)value, NULL, 2, 1, (double *)value,
                                            NULL, 2, 1, (fftw_r2r_kind[]){FFTW_REDFT10}, FFTW_ESTIMATE);
        REQUIRE(plan, "FFTW cannot transform this pulse");
        for (int j = 0; j < samples; j++)
            value[j] =
                factor(context, n, series->highest * (1 + cos(M_PI * (j + 0.5) / samples)) / 2) / samples;
        fftw_execute(plan);
        fftw_destroy_plan(plan);
        value[0] /= 2;
    }
    return STATUS_OK;
}

static int count_terms(const Series *series, const double *amplitude)
{
    const double tolerance = series->waves->is_bound ? 1e-4 : 1e-6; /* of the strongest wave */
    double size[MOST_SAMPLES] = {0}, sum = 0;
    for (int j = 0; j < series->samples; j++) {
        for (int n = 0; n < series->waves->count; n++)
            size[j] =
                fmax(size[j], amplitude[n] * cabs(series->coefficient[(ptrdiff_t)n * series->samples + j]));
        sum += size[j];
    }
    int terms = series->samples;
    while (terms > 1 && size[terms - 1] <= tolerance * sum)
        terms--;
    return terms;
}

static Status series_fit(Series *series, WaveFactor *factor, const void *context)
{
    const LightWaves *waves = series->waves;
    OWNED double *amplitude = NULL;
    TRY(ALLOCATE(amplitude, waves->count));
    for (int c = 0; c < COMPONENTS; c++)
        FOR_EACH_POINT(at, waves->term[c].size)
            amplitude[at[Z] / 2] = fmax(amplitude[at[Z] / 2], fabs(*field_at(&waves->term[c], at)));
    for (series->samples = FEWEST_SAMPLES;; series->samples *= 2) {
        TRY(find_coefficients(series, factor, context));
        series->terms = count_terms(series, amplitude);
        if (2 * series->terms <= series->samples || series->samples == MOST_SAMPLES)
            return STATUS_OK;
    }
}

static void add_across(const Calculus *calculus, const Field *to, double factor, const Field *from, int a)
{
    if (calculus->grid->axis[a].cells)
        derivative_add(calculus, to, factor, from, a);
}

/* to += factor · ∇⊥² from, for the three components of E or B. Across z that is grad div - curl curl. */
static void add_laplacian(const Calculus *calculus, const Field to[AXES], double factor,
                          const Field from[AXES], const Field *scratch)
{
    const Grid *grid = calculus->grid;
    const Field divergence = field_view(scratch, grid, from[X].stagger ^ 1U << X),
                curl = field_view(scratch, grid, from[X].stagger ^ 1U << Y);
    field_clear(&divergence);
    for (int a = X; a < Z; a++)
        add_across(calculus, &divergence, 1, &from[a], a);
    for (int a = X; a < Z; a++)
        add_across(calculus, &to[a], factor, &divergence, a);
    field_clear(&curl);
    add_across(calculus, &curl, 1, &from[Y], X);
    add_across(calculus, &curl, -1, &from[X], Y);
    add_across(calculus, &to[X], -factor, &curl, Y);
    add_across(calculus, &to[Y], factor, &curl, X);
    for (int a = X; a < Z; a++) {
        const Field slope = field_view(scratch, grid, from[Z].stagger ^ 1U << a);
        field_clear(&slope);
        add_across(calculus, &slope, 1, &from[Z], a);
        add_across(calculus, &to[Z], factor, &slope, a);
    }
}

static void add_term(const Field *sum, const Field *polynomial, const Series *series, int j)
{
#pragma omp parallel for if (sum->size[Y] > MAX_HARMONICS)
    for (int x = 0; x < sum->size[X]; x++)
        for (int y = 0; y < sum->size[Y]; y++) {
            Real *out = field_row(sum, x, y);
            const Real *in = field_row(polynomial, x, y);
            for (ptrdiff_t n = 0; n < series->waves->count; n++) {
                double complex factor = series->coefficient[n * series->samples + j];
                out[2 * n] += (Real)(creal(factor) * in[2 * n] - cimag(factor) * in[2 * n + 1]);
                out[2 * n + 1] += (Real)(creal(factor) * in[2 * n + 1] + cimag(factor) * in[2 * n]);
            }
        }
}

/* By the recurrence T(j + 1) = 2y·T(j) - T(j - 1), with y = 2k⊥²/highest - 1. */
static Status sum_series(const Field product[AXES], const Field vector[AXES], const Series *series,
                         const Calculus *calculus)
{
    SCOPED(components_free) Field pair[2 * AXES] = {0};
    SCOPED(field_free) Field scratch = {0};
    TRY(field_create(&scratch, calculus->grid, ON_NODES));
    for (int n = 0; n < LENGTH(pair); n++)
        TRY(field_create(&pair[n], calculus->grid, vector[n % AXES].stagger));
    for (int a = 0; a < AXES; a++)
        field_copy(&pair[a], &vector[a]);
    for (int j = 0; j < series->terms; j++) {
        const Field *now = &pair[j % 2 ? AXES : 0], *other = &pair[j % 2 ? 0 : AXES];
        double weight = j ? 2 : 1;
        for (int a = 0; a < AXES; a++) {
            add_term(&product[a], &now[a], series, j);
            field_add(&other[a], -2, &other[a]);
            field_add(&other[a], (Real)-weight, &now[a]);
        }
        if (j + 1 < series->terms)
            add_laplacian(calculus, other, -2 * weight / series->highest, now, &scratch);
    }
    return STATUS_OK;
}

Status waves_multiply(Field product[COMPONENTS], const LightWaves *waves, const Operators *operators,
                      WaveFactor *factor, const void *context)
{
    const Grid across = grid_whole_plane(&waves->grid);
    const double margin = 1.05; /* the polynomials grow without bound beyond their range */
    SCOPED(series_free) Series series = {waves, .highest = margin * square(curl_norm(&across, operators))};
    TRY(series_fit(&series, factor, context));
    SCOPED(calculus_free) Calculus calculus = {0};
    TRY(calculus_create(&calculus, &waves->grid, operators, false));
    for (int c = 0; c < COMPONENTS; c++)
        TRY(field_create(&product[c], &waves->grid, waves->term[c].stagger));
    TRY(sum_series(&product[EX], &waves->term[EX], &series, &calculus));
    return sum_series(&product[BX], &waves->term[BX], &series, &calculus);
}
