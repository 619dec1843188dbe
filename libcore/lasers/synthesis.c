#include "libcore/lasers/synthesis.h"

#include "libcore/base/constants.h"
#include "libcore/base/lagrange.h"
#include "libcore/base/memory.h"
#include "libcore/lasers/bessel_sum.h"

#include <fftw3.h>
#include <stdlib.h>
#include <string.h>

/* Fourier transforms give the waves on an unstretched lattice. A point of the field is interpolated from
 * these of it. */
enum { TAPS = 24 };

typedef struct {
    int count, node[TAPS];
    double weight[TAPS];
} Sampler;

static Sampler sampler_for(const Waves *waves, const Field *field, int a, int index)
{
    const Axis *axis = &waves->grid->axis[a];
    if (!axis_is_stretched(axis))
        return (Sampler){1, {axis->start + index}, {1}};
    double place =
        (field_position(field, waves->grid, a, index) - lattice_start(field, waves->grid, a)) / axis->spacing;
    int first = (int)floor(place) - TAPS / 2 + 1, modes = waves->axis[a].modes;
    Sampler sampler = {.count = TAPS};
    for (int j = 0; j < TAPS; j++) {
        sampler.node[j] = ((first + j) % modes + modes) % modes;
        sampler.weight[j] = lagrange_weight(TAPS, j, place - first);
    }
    return sampler;
}

/* The sum is formed across z first, for the few kz that are lit, and then along z, row by row. */
typedef struct {
    WaveSum *sum;
    int lit_count, *lit;
    double complex *rows[MAX_WAVE_COMPONENTS]; /* [x][y][lit] */
    Sampler *samplers[MAX_WAVE_COMPONENTS][2];
    fftw_plan across, along;
    BesselTable bessel; /* in a cylinder, in place of the samplers and `across` */
} Synthesis;

static void synthesis_free(Synthesis *synthesis)
{
    free(synthesis->lit);
    bessel_table_free(&synthesis->bessel);
    for (int c = 0; c < MAX_WAVE_COMPONENTS; c++) {
        free(synthesis->rows[c]);
        free(synthesis->samplers[c][X]);
        free(synthesis->samplers[c][Y]);
    }
    if (synthesis->across)
        fftw_destroy_plan(synthesis->across);
    if (synthesis->along)
        fftw_destroy_plan(synthesis->along);
}

static void wave_list_free(WaveList *list)
{
    free(list->wave);
}

static Status find_waves(WaveList *list, const WaveSum *sum, int m)
{
    const int size[AXES] = {sum->waves->axis[X].modes, sum->waves->axis[Y].modes, 1};
    FOR_EACH_POINT(at, size) {
        if (list->count == list->capacity) {
            TRY(RESIZE(list->wave, 2 * list->capacity + 1));
            list->capacity = 2 * list->capacity + 1;
        }
        struct Wave *wave = &list->wave[list->count];
        memcpy(wave->mode, (int[]){at[X], at[Y], m}, sizeof wave->mode);
        list->count += sum->find(wave->component, sum->context, wave->mode);
    }
    return STATUS_OK;
}

static void add_squares(WaveSum *sum, const WaveList *list)
{
    for (int n = 0; n < list->count; n++) {
        const struct Wave *wave = &list->wave[n];
        double mean = wave->mode[X] || wave->mode[Y] || wave->mode[Z] ? 0.5 : 1;
        for (int c = 0; c < AXES * sum->vectors; c++)
            sum->mean_square[c / AXES] += square_magnitude(wave->component[c]) * mean;
    }
}

/* Puts one component of the waves, as seen from its field's first point, into a plane of zeros. */
static void fill_plane(double complex *plane, const WaveSum *sum, const WaveList *list, int c)
{
    const Waves *waves = sum->waves;
    for (int n = 0; n < list->count; n++) {
        const int *mode = list->wave[n].mode;
        double phase = 0;
        for (int a = 0; a < AXES; a++)
            phase += waves->axis[a].k[mode[a]] * lattice_start(sum->field[c], waves->grid, a);
        plane[(ptrdiff_t)mode[X] * waves->axis[Y].modes + mode[Y]] =
            list->wave[n].component[c] * cexp(I * phase) / unit_field(waves->grid->wavelength);
    }
}

static double complex sample(const Sampler *sampler, const double complex *values, ptrdiff_t stride)
{
    double complex sum = 0;
    for (int j = 0; j < sampler->count; j++)
        sum += sampler->weight[j] * values[sampler->node[j] * stride];
    return sum;
}

static Status sum_across(const Synthesis *synthesis, const WaveList *list, int n, int c)
{
    const WaveAxis *axis = synthesis->sum->waves->axis;
    const int *size = synthesis->sum->field[c]->size;
    OWNED double complex *plane = NULL;
    TRY(ALLOCATE(plane, (size_t)axis[X].modes * (size_t)axis[Y].modes));
    fill_plane(plane, synthesis->sum, list, c);
    fftw_execute_dft(synthesis->across, plane, plane);
    OWNED double complex *row = NULL;
    TRY(ALLOCATE(row, axis[Y].modes));
    for (ptrdiff_t x = 0; x < size[X]; x++) {
        const Sampler *sampler = &synthesis->samplers[c][X][x];
        for (ptrdiff_t y = 0; y < axis[Y].modes; y++)
            row[y] = sample(sampler, plane + y, axis[Y].modes);
        for (ptrdiff_t y = 0; y < size[Y]; y++)
            synthesis->rows[c][(x * size[Y] + y) * synthesis->lit_count + n] =
                sample(&synthesis->samplers[c][Y][y], row, 1);
    }
    return STATUS_OK;
}

static Status sum_along(const Synthesis *synthesis, int c, int x, int y)
{
    const Field *field = synthesis->sum->field[c];
    const Waves *waves = synthesis->sum->waves;
    OWNED double complex *line = NULL;
    TRY(ALLOCATE(line, waves->axis[Z].modes));
    for (int n = 0; n < synthesis->lit_count; n++)
        line[synthesis->lit[n]] =
            synthesis->rows[c][((ptrdiff_t)x * field->size[Y] + y) * synthesis->lit_count + n];
    fftw_execute_dft(synthesis->along, line, line);
    for (int at[AXES] = {x, y, 0}; at[Z] < field->size[Z]; at[Z]++)
        if (!field_vanishes(field, synthesis->sum->grid, at))
            *field_at(field, at) += (Real)creal(line[waves->grid->axis[Z].start + at[Z]]);
    return STATUS_OK;
}

static Status synthesis_prepare(Synthesis *synthesis)
{
    const Waves *waves = synthesis->sum->waves;
    const WaveAxis *axis = waves->axis;
    bool is_round = grid_is_cylindrical(synthesis->sum->grid);
    TRY(ALLOCATE(synthesis->lit, axis[Z].modes));
    for (int m = 0; m < axis[Z].modes; m++)
        if (waves_are_lit(waves, m))
            synthesis->lit[synthesis->lit_count++] = m;
    for (int c = 0; c < MAX_WAVE_COMPONENTS; c++) {
        const Field *field = synthesis->sum->field[c];
        if (!field)
            continue;
        for (int a = X; a < Z && !is_round; a++) {
            TRY(ALLOCATE(synthesis->samplers[c][a], field->size[a]));
            for (int i = 0; i < field->size[a]; i++)
                synthesis->samplers[c][a][i] = sampler_for(waves, field, a, i);
        }
        TRY(ALLOCATE(synthesis->rows[c],
                     (size_t)field->size[X] * (size_t)field->size[Y] * (size_t)synthesis->lit_count));
    }
    if (is_round)
        return bessel_table_create(&synthesis->bessel, synthesis->sum);
    /* An estimated plan is the same in every run, and takes only the alignment from its array. */
    _Alignas(CACHE_LINE) double complex aligned;
    synthesis->across =
        fftw_plan_dft_2d(axis[X].modes, axis[Y].modes, &aligned, &aligned, FFTW_BACKWARD, FFTW_ESTIMATE);
    REQUIRE(synthesis->across, "FFTW cannot transform this grid");
    return STATUS_OK;
}

static Status sum_planes(Synthesis *synthesis)
{
    TRY(synthesis_prepare(synthesis));
    Status status = STATUS_OK;
#pragma omp parallel for schedule(dynamic) ordered
    for (int n = 0; n < synthesis->lit_count; n++) {
        SCOPED(wave_list_free) WaveList list = {0};
        status_keep(&status, find_waves(&list, synthesis->sum, synthesis->lit[n]));
        /* In order, so that the sum is bit-identical for any number of threads. */
#pragma omp ordered
        add_squares(synthesis->sum, &list);
        if (!synthesis->across)
            status_keep(&status,
                        bessel_sum(synthesis->rows, n, synthesis->lit_count, &synthesis->bessel, &list));
        for (int c = 0; c < MAX_WAVE_COMPONENTS && synthesis->across; c++)
            if (synthesis->sum->field[c])
                status_keep(&status, sum_across(synthesis, &list, n, c));
    }
    return status;
}

Status waves_sum_across(WaveSum *sum)
{
    SCOPED(synthesis_free) Synthesis synthesis = {.sum = sum};
    TRY(sum_planes(&synthesis));
    for (int c = 0; c < MAX_WAVE_COMPONENTS; c++) {
        if (!sum->field[c])
            continue;
        const double complex *value = synthesis.rows[c];
        FOR_EACH_POINT(at, sum->field[c]->size) {
            Real *row = field_at(sum->field[c], at);
            for (int n = 0; n < synthesis.lit_count; n++, value++) {
                row[2 * n] = (Real)creal(*value);
                row[2 * n + 1] = (Real)cimag(*value);
            }
        }
    }
    return STATUS_OK;
}

Status waves_add(WaveSum *sum)
{
    SCOPED(synthesis_free) Synthesis synthesis = {.sum = sum};
    TRY(sum_planes(&synthesis));
    _Alignas(CACHE_LINE) double complex aligned;
    synthesis.along =
        fftw_plan_dft_1d(sum->waves->axis[Z].modes, &aligned, &aligned, FFTW_BACKWARD, FFTW_ESTIMATE);
    REQUIRE(synthesis.along, "FFTW cannot transform this grid");
    Status status = STATUS_OK;
    for (int c = 0; c < MAX_WAVE_COMPONENTS; c++) {
        if (!sum->field[c])
            continue;
#pragma omp parallel for collapse(2)
        for (int x = 0; x < sum->field[c]->size[X]; x++)
            for (int y = 0; y < sum->field[c]->size[Y]; y++)
                status_keep(&status, sum_along(&synthesis, c, x, y));
    }
    return status;
}
