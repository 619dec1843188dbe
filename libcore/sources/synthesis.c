#include "libcore/sources/synthesis.h"

#include "libcore/base/constants.h"
#include "libcore/base/lagrange.h"
#include "libcore/base/memory.h"

#include <fftw3.h>
#include <stdlib.h>

/* In m: where the grid's first point of a field would lie without stretching. */
static double lattice_start(const Field *field, const Grid *grid, int a)
{
    const Axis *axis = &grid->axis[a];
    return (axis->origin + (double)axis->shift + 0.5 * is_half(field->stagger, a)) * axis->spacing;
}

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
    const Waves *waves;
    WaveFinder finder;
    const Field *field;
    int component;
    int lit_count, *lit;
    double complex *rows; /* [x][y][lit] */
    Sampler *samplers[2];
    fftw_plan across, along;
} Synthesis;

static void synthesis_free(Synthesis *synthesis)
{
    free(synthesis->lit);
    free(synthesis->rows);
    free(synthesis->samplers[X]);
    free(synthesis->samplers[Y]);
    if (synthesis->across)
        fftw_destroy_plan(synthesis->across);
    if (synthesis->along)
        fftw_destroy_plan(synthesis->along);
}

/* Puts the waves of one kz, as seen from the field's first point, into a plane of zeros. */
static void fill_plane(double complex *plane, const Synthesis *synthesis, int m)
{
    const Waves *waves = synthesis->waves;
    const int size[AXES] = {waves->axis[X].modes, waves->axis[Y].modes, 1};
    FOR_EACH_POINT(at, size) {
        const int mode[AXES] = {at[X], at[Y], m};
        double complex *value = plane++, wave[COMPONENTS];
        if (!synthesis->finder.find(wave, synthesis->finder.context, mode))
            continue;
        double phase = 0;
        for (int a = 0; a < AXES; a++)
            phase += waves->axis[a].k[mode[a]] * lattice_start(synthesis->field, waves->grid, a);
        *value = wave[synthesis->component] * cexp(I * phase) / unit_field(waves->grid->wavelength);
    }
}

static double complex sample(const Sampler *sampler, const double complex *values, ptrdiff_t stride)
{
    double complex sum = 0;
    for (int j = 0; j < sampler->count; j++)
        sum += sampler->weight[j] * values[sampler->node[j] * stride];
    return sum;
}

static Status sum_across(const Synthesis *synthesis, int n)
{
    const WaveAxis *axis = synthesis->waves->axis;
    const int *size = synthesis->field->size;
    OWNED double complex *plane = NULL;
    TRY(ALLOCATE(plane, (size_t)axis[X].modes * (size_t)axis[Y].modes));
    fill_plane(plane, synthesis, synthesis->lit[n]);
    fftw_execute_dft(synthesis->across, plane, plane);
    OWNED double complex *row = NULL;
    TRY(ALLOCATE(row, axis[Y].modes));
    for (ptrdiff_t x = 0; x < size[X]; x++) {
        const Sampler *sampler = &synthesis->samplers[X][x];
        for (ptrdiff_t y = 0; y < axis[Y].modes; y++)
            row[y] = sample(sampler, plane + y, axis[Y].modes);
        for (ptrdiff_t y = 0; y < size[Y]; y++)
            synthesis->rows[(x * size[Y] + y) * synthesis->lit_count + n] =
                sample(&synthesis->samplers[Y][y], row, 1);
    }
    return STATUS_OK;
}

static Status sum_along(const Synthesis *synthesis, int x, int y)
{
    const Field *field = synthesis->field;
    OWNED double complex *line = NULL;
    TRY(ALLOCATE(line, synthesis->waves->axis[Z].modes));
    for (int n = 0; n < synthesis->lit_count; n++)
        line[synthesis->lit[n]] =
            synthesis->rows[((ptrdiff_t)x * field->size[Y] + y) * synthesis->lit_count + n];
    fftw_execute_dft(synthesis->along, line, line);
    const Grid *grid = synthesis->waves->grid;
    for (int at[AXES] = {x, y, 0}; at[Z] < field->size[Z]; at[Z]++)
        if (!field_vanishes(field, grid, at))
            *field_at(field, at) += (Real)creal(line[grid->axis[Z].start + at[Z]]);
    return STATUS_OK;
}

static Status synthesis_prepare(Synthesis *synthesis)
{
    const WaveAxis *axis = synthesis->waves->axis;
    const int *size = synthesis->field->size;
    for (int a = X; a < Z; a++) {
        TRY(ALLOCATE(synthesis->samplers[a], size[a]));
        for (int i = 0; i < size[a]; i++)
            synthesis->samplers[a][i] = sampler_for(synthesis->waves, synthesis->field, a, i);
    }
    TRY(ALLOCATE(synthesis->lit, axis[Z].modes));
    for (int m = 0; m < axis[Z].modes; m++)
        if (waves_are_lit(synthesis->waves, m))
            synthesis->lit[synthesis->lit_count++] = m;
    TRY(ALLOCATE(synthesis->rows, (size_t)size[X] * (size_t)size[Y] * (size_t)synthesis->lit_count));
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
#pragma omp parallel for schedule(dynamic)
    for (int n = 0; n < synthesis->lit_count; n++)
        status_keep(&status, sum_across(synthesis, n));
    return status;
}

Status waves_sum_across(const Field *terms, const Field *plane, const Waves *waves, WaveFinder finder,
                        int component)
{
    SCOPED(synthesis_free) Synthesis synthesis = {waves, finder, plane, .component = component};
    TRY(sum_planes(&synthesis));
    const double complex *value = synthesis.rows;
    FOR_EACH_POINT(at, plane->size) {
        Real *row = field_at(terms, at);
        for (int n = 0; n < synthesis.lit_count; n++, value++) {
            row[2 * n] = (Real)creal(*value);
            row[2 * n + 1] = (Real)cimag(*value);
        }
    }
    return STATUS_OK;
}

Status waves_add(const Field *field, const Waves *waves, WaveFinder finder, int component)
{
    SCOPED(synthesis_free) Synthesis synthesis = {waves, finder, field, .component = component};
    TRY(sum_planes(&synthesis));
    _Alignas(CACHE_LINE) double complex aligned;
    synthesis.along =
        fftw_plan_dft_1d(waves->axis[Z].modes, &aligned, &aligned, FFTW_BACKWARD, FFTW_ESTIMATE);
    REQUIRE(synthesis.along, "FFTW cannot transform this grid");
    Status status = STATUS_OK;
#pragma omp parallel for collapse(2)
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++)
            status_keep(&status, sum_along(&synthesis, x, y));
    return status;
}
