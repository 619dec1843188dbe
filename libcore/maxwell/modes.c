#include "libcore/maxwell/modes.h"

#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

static bool has_walls(const Axis *axis)
{
    return axis->cells && !axis_is_periodic(axis);
}

Span span_of(const Axis *axis, bool half)
{
    int n = axis->cells;
    if (!has_walls(axis))
        return (Span){0, 0, max_int(n, 1), FFTW_DHT, FFTW_DHT};
    /* By whether the low and the high end are mirrors, for the nodes and the half points. */
    const Span spans[2][2][2] = {
        {{{1, 1, n - 1, FFTW_RODFT00, FFTW_RODFT00}, {0, 0, n, FFTW_REDFT10, FFTW_REDFT01}},
         {{1, 0, n, FFTW_RODFT01, FFTW_RODFT10}, {0, 0, n, FFTW_REDFT11, FFTW_REDFT11}}},
        {{{0, 0, n, FFTW_REDFT01, FFTW_REDFT10}, {0, 0, n, FFTW_RODFT11, FFTW_RODFT11}},
         {{0, 0, n + 1, FFTW_REDFT00, FFTW_REDFT00}, {0, 1, n, FFTW_RODFT10, FFTW_RODFT01}}},
    };
    return spans[axis->boundary[LOW] == BOUNDARY_MIRROR][axis->boundary[HIGH] == BOUNDARY_MIRROR][half];
}

static double wave_number(const Axis *axis, int m)
{
    if (!has_walls(axis))
        return m ? 2 * M_PI * (2 * m <= axis->cells ? m : m - axis->cells) / axis->cells : 0;
    bool cosine = axis->boundary[LOW] == BOUNDARY_MIRROR,
         quarter_wave = cosine != (axis->boundary[HIGH] == BOUNDARY_MIRROR);
    return (cosine ? -M_PI : M_PI) * (m + 0.5 * quarter_wave) / axis->cells;
}

static Status describe_axis(Modes *modes, int a, const Scheme *scheme)
{
    const Axis *axis = &modes->grid->axis[a];
    REQUIRE(!has_walls(axis) || axis->cells >= 2,
            "%s has no node between its walls; give it two cells or more", axis_names[a]);
    int size = modes->size[a] = axis_points(axis, false);
    modes->count *= (size_t)size;
    modes->norm *= has_walls(axis) ? 2 * axis->cells : size;
    TRY(ALLOCATE(modes->k[a], size));
    TRY(ALLOCATE(modes->seen[a], size));
    TRY(ALLOCATE(modes->turn[a], 2 * size));
    if (!axis->cells)
        return STATUS_OK;
    Stencil difference = scheme_difference(scheme, a, true);
    for (ptrdiff_t m = 0; m < size; m++) {
        double k = modes->k[a][m] = wave_number(axis, (int)m);
        modes->seen[a][m] = stencil_wave_number(&difference, k) / grid_spacing(modes->grid, a);
        modes->turn[a][2 * m] = cos(k / 2);
        modes->turn[a][2 * m + 1] = sin(k / 2);
    }
    return STATUS_OK;
}

static ptrdiff_t mode_stride(const Modes *modes, int a)
{
    return a == Z ? 1 : (ptrdiff_t)modes->size[Z] * (a == Y ? 1 : modes->size[Y]);
}

static Status plan(Modes *modes, Stagger stagger)
{
    fftw_iodim64 dimension[AXES];
    fftw_r2r_kind forward[AXES], backward[AXES];
    for (int a = 0; a < AXES; a++) {
        Span span = span_of(&modes->grid->axis[a], is_half(stagger, a));
        dimension[a] = (fftw_iodim64){span.count, mode_stride(modes, a), mode_stride(modes, a)};
        forward[a] = span.forward;
        backward[a] = span.backward;
    }
    /* An estimated plan is the same in every run, and does not touch its array. */
    double any;
    const unsigned flags = FFTW_ESTIMATE | FFTW_UNALIGNED;
    modes->forward[stagger] = fftw_plan_guru64_r2r(AXES, dimension, 0, NULL, &any, &any, forward, flags);
    modes->backward[stagger] = fftw_plan_guru64_r2r(AXES, dimension, 0, NULL, &any, &any, backward, flags);
    REQUIRE(modes->forward[stagger] && modes->backward[stagger], "FFTW cannot transform this grid");
    return STATUS_OK;
}

Status modes_create(Modes *modes, const Grid *grid, const Scheme *scheme)
{
    *modes = (Modes){.grid = grid, .count = 1, .norm = 1};
    for (int a = 0; a < AXES; a++)
        TRY(describe_axis(modes, a, scheme));
    for (Stagger stagger = 0; stagger < STAGGERINGS; stagger++)
        TRY(plan(modes, stagger));
    return STATUS_OK;
}

void modes_free(Modes *modes)
{
    for (int a = 0; a < AXES; a++) {
        free(modes->k[a]);
        free(modes->seen[a]);
        free(modes->turn[a]);
    }
    for (int stagger = 0; stagger < STAGGERINGS; stagger++) {
        if (modes->forward[stagger])
            fftw_destroy_plan(modes->forward[stagger]);
        if (modes->backward[stagger])
            fftw_destroy_plan(modes->backward[stagger]);
    }
    *modes = (Modes){0};
}

/* The derivative of cas(k·x) is k·cas(-k·x), so that is what mode k is on the half points. This mixes the
 * transform's k and -k to give it, and doing it twice undoes it. */
static void shift_half_a_cell(const Modes *modes, double *amplitude, int a)
{
    ptrdiff_t stride = mode_stride(modes, a), size = modes->size[a];
    for (double *block = amplitude; block < amplitude + modes->count; block += stride * size)
        for (ptrdiff_t m = 1; 2 * m <= size; m++) {
            double *plus = block + m * stride, *minus = block + (size - m) * stride;
            double cosine = modes->turn[a][2 * m], sine = modes->turn[a][2 * m + 1];
            for (ptrdiff_t n = 0; n < stride; n++) {
                double first = plus[n], second = minus[n];
                minus[n] = cosine * first + sine * second;
                plus[n] = cosine * second - sine * first;
            }
        }
}

typedef struct {
    int count[AXES];
    Real *points;
    double *amplitude;
} Block;

static Block free_block(const Modes *modes, const Field *field, double *amplitude)
{
    Block block = {.points = field->data, .amplitude = amplitude};
    for (int a = 0; a < AXES; a++) {
        Span span = span_of(&modes->grid->axis[a], is_half(field->stagger, a));
        block.count[a] = span.count;
        block.points += span.first_point * field->stride[a];
        block.amplitude += span.first_mode * mode_stride(modes, a);
    }
    return block;
}

static void copy_block(const Modes *modes, const Block *block, const Field *field, bool to_field)
{
    for (int x = 0; x < block->count[X]; x++)
        for (int y = 0; y < block->count[Y]; y++) {
            Real *points = block->points + x * field->stride[X] + y * field->stride[Y];
            double *values = block->amplitude + x * mode_stride(modes, X) + y * mode_stride(modes, Y);
            for (int z = 0; z < block->count[Z]; z++)
                if (to_field)
                    points[z] = (Real)(values[z] / modes->norm);
                else
                    values[z] = points[z];
        }
}

static void shift_periodic_axes(const Modes *modes, double *amplitude, Stagger stagger)
{
    FOR_EACH_AXIS(a, modes->grid)
        if (is_half(stagger, a) && axis_is_periodic(&modes->grid->axis[a]))
            shift_half_a_cell(modes, amplitude, a);
}

void modes_analyse(const Modes *modes, double *amplitude, const Field *field)
{
    Block block = free_block(modes, field, amplitude);
    memset(amplitude, 0, sizeof(double) * modes->count);
    copy_block(modes, &block, field, false);
    fftw_execute_r2r(modes->forward[field->stagger], block.amplitude, block.amplitude);
    shift_periodic_axes(modes, amplitude, field->stagger);
}

void modes_synthesise(const Modes *modes, const Field *field, double *amplitude)
{
    Block block = free_block(modes, field, amplitude);
    shift_periodic_axes(modes, amplitude, field->stagger);
    fftw_execute_r2r(modes->backward[field->stagger], block.amplitude, block.amplitude);
    copy_block(modes, &block, field, true);
}
