#include "libcore/sources/waves.h"

#include "libcore/base/constants.h"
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

static Status wave_axis_create(WaveAxis *waves, const Axis *axis, int order, const double extent[SIDES])
{
    *waves = (WaveAxis){.present = axis->cells > 0, .modes = max_int(1, axis->cells)};
    if (waves->present && !axis_is_periodic(axis)) {
        double low = fmin(axis_position(axis, 0), extent[LOW]);
        double high = fmax(axis_position(axis, axis->cells), extent[HIGH]);
        double cells = (high - low) / axis->spacing + MAX_ORDER;
        REQUIRE(cells < 1e8, "the pulse is far too large for the box, or too far from it; check the units");
        waves->modes = smooth_size((int)cells);
    }
    waves->period = waves->modes * axis->spacing;
    TRY(ALLOCATE(waves->k, waves->modes));
    TRY(ALLOCATE(waves->seen, waves->modes));
    Stencil difference = stencil_difference(order, true);
    for (int m = 1; m < waves->modes; m++) {
        waves->k[m] = 2 * M_PI * (2 * m < waves->modes ? m : m - waves->modes) / waves->period;
        waves->seen[m] = stencil_wave_number(&difference, waves->k[m] * axis->spacing) / axis->spacing;
    }
    return STATUS_OK;
}

Status waves_create(Waves *waves, const Grid *grid, const Scheme *scheme, double extent[AXES][SIDES])
{
    *waves = (Waves){.grid = grid};
    for (int a = 0; a < AXES; a++)
        TRY(wave_axis_create(&waves->axis[a], &grid->axis[a], scheme->order[a], extent[a]));
    REQUIRE((double)waves->axis[X].modes * waves->axis[Y].modes < 2e8,
            "the pulse is far wider than the box; check the waist and the focus");
    TRY(ALLOCATE(waves->profile[X], waves->axis[X].modes));
    TRY(ALLOCATE(waves->profile[Y], waves->axis[Y].modes));
    return ALLOCATE(waves->electric, waves->axis[Z].modes);
}

void waves_free(Waves *waves)
{
    for (int a = 0; a < AXES; a++) {
        free(waves->axis[a].k);
        free(waves->axis[a].seen);
    }
    free(waves->profile[X]);
    free(waves->profile[Y]);
    free(waves->electric);
}

static bool is_lit(const Waves *waves, int m)
{
    return waves->electric[m][X] != 0 || waves->electric[m][Y] != 0;
}

/* The strength of a wave across z. The highest mode has no direction, so it would pull the pulse to one side.
 */
static double transverse_share(const Waves *waves, int i, int j)
{
    if (2 * i == waves->axis[X].modes || 2 * j == waves->axis[Y].modes)
        return 0;
    return waves->profile[X][i] * waves->profile[Y][j];
}

/* A component of one wave, with B as c·B: k·E = 0 and c·B = k × E / |k|. */
static double complex component_of(const Waves *waves, const int mode[AXES], int component)
{
    double k[AXES];
    for (int a = 0; a < AXES; a++)
        k[a] = waves->axis[a].seen[mode[a]];
    if (mode[Z] == 0) /* the mean of a plane wave, which moves along z with the rest */
        k[Z] = 1;
    const double complex *across = waves->electric[mode[Z]];
    double complex electric[AXES] = {across[X], across[Y], -(k[X] * across[X] + k[Y] * across[Y]) / k[Z]};
    if (component < BX)
        return electric[component];
    int next = (component + 1) % AXES, last = (component + 2) % AXES;
    return (k[next] * electric[last] - k[last] * electric[next]) /
           sqrt(square(k[X]) + square(k[Y]) + square(k[Z]));
}

double waves_mean_square(const Waves *waves)
{
    const int plane[AXES] = {waves->axis[X].modes, waves->axis[Y].modes, 1};
    double sum = 0;
    for (int m = 0; m < waves->axis[Z].modes; m++) {
        if (!is_lit(waves, m))
            continue;
        FOR_EACH_POINT(at, plane) {
            double share = transverse_share(waves, at[X], at[Y]);
            for (int c = EX; share != 0 && c <= EZ; c++)
                sum += square(share * cabs(component_of(waves, (int[]){at[X], at[Y], m}, c))) * (m ? 0.5 : 1);
        }
    }
    return sum;
}

/* The waves of one kz, as seen from the first point of the field. */
static void fill_plane(double complex *plane, const Waves *waves, int m, const Field *field, int component)
{
    const int size[AXES] = {waves->axis[X].modes, waves->axis[Y].modes, 1};
    FOR_EACH_POINT(at, size) {
        const int mode[AXES] = {at[X], at[Y], m};
        double complex *value = plane++;
        *value = transverse_share(waves, at[X], at[Y]);
        if (*value == 0)
            continue;
        double phase = 0, frequency2 = 0;
        for (int a = 0; a < AXES; a++) {
            phase += waves->axis[a].k[mode[a]] * field_position(field, waves->grid, a, 0);
            frequency2 += square(waves->axis[a].k[mode[a]]);
        }
        *value *= component_of(waves, mode, component) * cexp(I * (phase - sqrt(frequency2) * waves->travel));
    }
}

/* The sum is formed across z first, for the few kz that are lit, and then along z, row by row. */
typedef struct {
    const Waves *waves;
    const Field *field;
    int component;
    int lit_count, *lit;
    double complex *rows; /* [x][y][lit] */
    fftw_plan across, along;
} Synthesis;

static void synthesis_free(Synthesis *synthesis)
{
    free(synthesis->lit);
    free(synthesis->rows);
    if (synthesis->across)
        fftw_destroy_plan(synthesis->across);
    if (synthesis->along)
        fftw_destroy_plan(synthesis->along);
}

static Status sum_across(const Synthesis *synthesis, int n)
{
    const WaveAxis *axis = synthesis->waves->axis;
    const int *size = synthesis->field->size;
    OWNED double complex *plane = NULL;
    TRY(ALLOCATE(plane, (size_t)axis[X].modes * (size_t)axis[Y].modes));
    fill_plane(plane, synthesis->waves, synthesis->lit[n], synthesis->field, synthesis->component);
    fftw_execute_dft(synthesis->across, plane, plane);
    for (ptrdiff_t x = 0; x < size[X]; x++)
        for (ptrdiff_t y = 0; y < size[Y]; y++)
            synthesis->rows[(x * size[Y] + y) * synthesis->lit_count + n] = plane[x * axis[Y].modes + y];
    return STATUS_OK;
}

/* 0 for a point on a wall where its component must vanish. */
static int wall_factor(const Synthesis *synthesis, int a, int index)
{
    const Axis *axis = &synthesis->waves->grid->axis[a];
    bool half = is_half(synthesis->field->stagger, a);
    return axis->cells ? axis_image(axis, index, half, wall_parity(half)).sign : 1;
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
    double factor = wall_factor(synthesis, X, x) * wall_factor(synthesis, Y, y) /
                    unit_field(synthesis->waves->grid->wavelength);
    for (int z = 0; z < field->size[Z]; z++)
        field_row(field, x, y)[z] += (Real)(factor * wall_factor(synthesis, Z, z) * creal(line[z]));
    return STATUS_OK;
}

static Status synthesis_prepare(Synthesis *synthesis)
{
    const WaveAxis *axis = synthesis->waves->axis;
    const int *size = synthesis->field->size;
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
