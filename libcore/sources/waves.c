#include "libcore/sources/waves.h"

#include "libcore/base/constants.h"
#include "libcore/base/lagrange.h"
#include "libcore/base/memory.h"

#include <fftw3.h>
#include <stdlib.h>

/* The next size that Fourier transforms are quick at. */
static int smooth_size(int size)
{
    for (;; size++) {
        int rest = size;
        for (int prime = 2; prime <= 7; prime++)
            while (rest % prime == 0)
                rest /= prime;
        if (rest == 1)
            return size;
    }
}

static Status wave_axis_create(WaveAxis *waves, const Axis *axis, const Stencil *difference,
                               const double extent[SIDES], bool wraps)
{
    *waves = (WaveAxis){.present = axis->cells > 0, .modes = max_int(1, axis->cells)};
    if (waves->present && (!wraps || !axis_is_periodic(axis) || axis_is_stretched(axis))) {
        double low = fmin(axis_position(axis, 0), extent[LOW]);
        double high = fmax(axis_position(axis, axis->cells), extent[HIGH]);
        double cells = (high - low) / axis->spacing + MAX_ORDER;
        REQUIRE(cells < 1e8, "the pulse is far too large for the box, or too far from it; check the units");
        waves->modes = smooth_size((int)cells);
    }
    waves->period = waves->modes * axis->spacing;
    TRY(ALLOCATE(waves->k, waves->modes));
    TRY(ALLOCATE(waves->seen, waves->modes));

    for (int m = 1; m < waves->modes; m++) {
        waves->k[m] = 2 * M_PI * (2 * m < waves->modes ? m : m - waves->modes) / waves->period;
        waves->seen[m] = stencil_wave_number(difference, waves->k[m] * axis->spacing) / axis->spacing;
    }
    return STATUS_OK;
}

Status waves_create(Waves *waves, const Grid *grid, const Scheme *scheme, double extent[AXES][SIDES],
                    const bool wraps[AXES])
{
    *waves = (Waves){.grid = grid};
    for (int a = 0; a < AXES; a++) {
        Stencil difference = scheme_difference(scheme, a, true);
        TRY(wave_axis_create(&waves->axis[a], &grid->axis[a], &difference, extent[a], wraps[a]));
    }
    REQUIRE((double)waves->axis[X].modes * waves->axis[Y].modes < 2e8,
            "the pulse is far wider than the box; check the waist and the focus");
    return STATUS_OK;
}

void waves_free(Waves *waves)
{
    for (int a = 0; a < AXES; a++) {
        free(waves->axis[a].k);
        free(waves->axis[a].seen);
    }
}

static bool is_lit(const Waves *waves, int m)
{
    return waves->axis[Z].k[m] >= waves->band[LOW] && waves->axis[Z].k[m] <= waves->band[HIGH];
}

/* A wave vector in the beam's axes. */
static void turn_to_beam(double k[AXES], const Waves *waves)
{
    double x = k[X], z = k[Z];
    k[X] = waves->cosine * x - waves->sine * z;
    k[Z] = waves->sine * x + waves->cosine * z;
}

/* E and c·B of one wave, from k·E = 0 and c·B = k × E / |k|. Returns false if it is dark. */
static bool find_wave(double complex field[COMPONENTS], const Waves *waves, const int mode[AXES])
{
    double k[AXES], seen[AXES];
    for (int a = 0; a < AXES; a++) {
        if (2 * mode[a] == waves->axis[a].modes) /* it has no direction, and would pull the pulse aside */
            return false;
        k[a] = waves->axis[a].k[mode[a]];
        seen[a] = waves->axis[a].seen[mode[a]];
    }
    turn_to_beam(k, waves);
    turn_to_beam(seen, waves);
    if (!mode[X] && !mode[Y] && !mode[Z]) /* the mean of a plane wave, which moves with the rest */
        seen[Z] = 1;
    else if (fmin(k[Z], seen[Z]) < M_PI / waves->axis[Z].period)
        return false;
    waves->spectrum(field, waves, k);
    if (field[EX] == 0 && field[EY] == 0)
        return false;

    field[EZ] = -(seen[X] * field[EX] + seen[Y] * field[EY]) / seen[Z];
    double size = sqrt(square(seen[X]) + square(seen[Y]) + square(seen[Z]));
    for (int a = 0; a < AXES; a++) {
        int next = (a + 1) % AXES, last = (a + 2) % AXES;
        field[BX + a] = (seen[next] * field[last] - seen[last] * field[next]) / size;
    }
    for (int first = EX; first <= BX; first += AXES) {
        double complex x = field[first + X], z = field[first + Z];
        field[first + X] = waves->cosine * x + waves->sine * z;
        field[first + Z] = waves->cosine * z - waves->sine * x;
    }
    return true;
}

double waves_mean_square(const Waves *waves)
{
    const int plane[AXES] = {waves->axis[X].modes, waves->axis[Y].modes, 1};
    double sum = 0;
    for (int m = 0; m < waves->axis[Z].modes; m++) {
        if (!is_lit(waves, m))
            continue;
        FOR_EACH_POINT(at, plane) {
            double complex field[COMPONENTS];
            if (!find_wave(field, waves, (int[]){at[X], at[Y], m}))
                continue;
            for (int c = EX; c <= EZ; c++)
                sum += square(cabs(field[c])) * (m || at[X] || at[Y] ? 0.5 : 1);
        }
    }
    return sum;
}

/* In m: where the first point of a field would lie without stretching. */
static double lattice_start(const Field *field, const Grid *grid, int a)
{
    const Axis *axis = &grid->axis[a];
    return (axis->origin + (double)axis->shift + 0.5 * is_half(field->stagger, a)) * axis->spacing;
}

/* Puts the waves of one kz, as seen from there, into a plane of zeros. */
static void fill_plane(double complex *plane, const Waves *waves, int m, const Field *field, int component)
{
    const int size[AXES] = {waves->axis[X].modes, waves->axis[Y].modes, 1};
    FOR_EACH_POINT(at, size) {
        const int mode[AXES] = {at[X], at[Y], m};
        double complex *value = plane++, wave[COMPONENTS];
        if (!find_wave(wave, waves, mode))
            continue;
        double phase = -waves->axis[Z].k[m] * waves->focus, frequency2 = 0;
        for (int a = 0; a < AXES; a++) {
            phase += waves->axis[a].k[mode[a]] * lattice_start(field, waves->grid, a);
            frequency2 += square(waves->axis[a].k[mode[a]]);
        }
        *value = wave[component] * cexp(I * (phase - sqrt(frequency2) * waves->travel));
    }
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
        return (Sampler){1, {index}, {1}};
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
    fill_plane(plane, synthesis->waves, synthesis->lit[n], synthesis->field, synthesis->component);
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
            *field_at(field, at) += (Real)(creal(line[at[Z]]) / unit_field(grid->wavelength));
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
        if (is_lit(synthesis->waves, m))
            synthesis->lit[synthesis->lit_count++] = m;
    TRY(ALLOCATE(synthesis->rows, (size_t)size[X] * (size_t)size[Y] * (size_t)synthesis->lit_count));
    /* An estimated plan is the same in every run, and takes only the alignment from its array. */
    _Alignas(CACHE_LINE) double complex aligned;
    synthesis->across =
        fftw_plan_dft_2d(axis[X].modes, axis[Y].modes, &aligned, &aligned, FFTW_BACKWARD, FFTW_ESTIMATE);
    synthesis->along = fftw_plan_dft_1d(axis[Z].modes, &aligned, &aligned, FFTW_BACKWARD, FFTW_ESTIMATE);
    REQUIRE(synthesis->across && synthesis->along, "FFTW cannot transform this grid");
    return STATUS_OK;
}

Status waves_add(const Field *field, const Waves *waves, int component)
{
    SCOPED(synthesis_free) Synthesis synthesis = {.waves = waves, .field = field, .component = component};
    TRY(synthesis_prepare(&synthesis));
    Status status = STATUS_OK;
#pragma omp parallel for schedule(dynamic)
    for (int n = 0; n < synthesis.lit_count; n++)
        status_keep(&status, sum_across(&synthesis, n));
    TRY(status);
#pragma omp parallel for collapse(2)
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++)
            status_keep(&status, sum_along(&synthesis, x, y));
    return status;
}
