#include "libcore/grid/field.h"

#include "libcore/base/memory.h"
#include "libcore/grid/bricks.h"

#include <stdlib.h>
#include <string.h>

enum { LINE_VALUES = CACHE_LINE / sizeof(Real), CACHE_COLOURS = 61 };

/* An odd number of cache lines, so that neighbouring rows and planes fall into different cache sets. */
static ptrdiff_t padded(ptrdiff_t values)
{
    return ((values + LINE_VALUES - 1) / LINE_VALUES | 1) * LINE_VALUES;
}

static Status allocate(Field *field)
{
    const int *size = field->size, *halo = field->halo;
    ptrdiff_t *stride = field->stride;
    stride[Z] = 1;
    stride[Y] = padded(size[Z] + 2 * halo[Z]);
    stride[X] = padded(stride[Y] * (size[Y] + 2 * halo[Y]));
    ptrdiff_t margin = FIELD_OVERREACH + CACHE_COLOURS * LINE_VALUES;
    TRY(ALLOCATE(field->memory, stride[X] * (size[X] + 2 * halo[X]) + 2 * margin));
    /* Large arrays all start on a huge page; each gets its own offset, for the same reason. */
    ptrdiff_t colour = (ptrdiff_t)(((uintptr_t)field->memory >> 21) % CACHE_COLOURS) * LINE_VALUES;
    field->data = field->memory + FIELD_OVERREACH + colour + halo[X] * stride[X] + halo[Y] * stride[Y];
    return STATUS_OK;
}

static void set_stagger(Field *field, const Grid *grid, Stagger stagger)
{
    field->stagger = ON_NODES;
    FOR_EACH_AXIS(a, grid)
        field->stagger |= stagger & 1U << a;
    for (int a = 0; a < AXES; a++)
        field->size[a] = axis_held(&grid->axis[a], is_half(stagger, a));
}

Status field_create(Field *field, const Grid *grid, Stagger stagger)
{
    *field = (Field){0};
    FOR_EACH_AXIS(a, grid)
        field->halo[a] = PARTICLE_HALO;
    set_stagger(field, grid, ON_NODES);
    TRY(allocate(field));
    set_stagger(field, grid, stagger);
    return STATUS_OK;
}

Status field_create_block(Field *field, const int size[AXES])
{
    *field = (Field){.size = {size[X], size[Y], size[Z]}};
    return allocate(field);
}

Status field_create_like(Field *field, const Field *model, int axis, int points)
{
    *field = *model;
    field->size[axis] = points;
    return allocate(field);
}

Field field_view(const Field *field, const Grid *grid, Stagger stagger)
{
    Field view = *field;
    view.memory = NULL;
    set_stagger(&view, grid, stagger);
    return view;
}

void field_free(Field *field)
{
    free(field->memory);
    *field = (Field){0};
}

void field_clear(const Field *field)
{
    const int *size = field->size, *reach = field->halo;
#pragma omp parallel for collapse(2) if (worth_threads(size))
    for (int x = -reach[X]; x < size[X] + reach[X]; x++)
        for (int y = -reach[Y]; y < size[Y] + reach[Y]; y++)
            memset(field_row(field, x, y) - reach[Z], 0, sizeof(Real) * (size_t)(size[Z] + 2 * reach[Z]));
}

void field_copy(const Field *to, const Field *from)
{
#pragma omp parallel for collapse(2) if (worth_threads(to->size))
    for (int x = 0; x < to->size[X]; x++)
        for (int y = 0; y < to->size[Y]; y++)
            memcpy(field_row(to, x, y), field_row(from, x, y), sizeof(Real) * (size_t)to->size[Z]);
}

void field_add(const Field *to, Real factor, const Field *from)
{
#pragma omp parallel for collapse(2) if (worth_threads(to->size))
    for (int x = 0; x < to->size[X]; x++)
        for (int y = 0; y < to->size[Y]; y++) {
            Real *sum = field_row(to, x, y);
            const Real *term = field_row(from, x, y);
            for (int z = 0; z < to->size[Z]; z++)
                sum[z] += factor * term[z];
        }
}

double field_peak(const Field *field)
{
    double peak = 0;
    bool invalid = false;
#pragma omp parallel for collapse(2) reduction(max                 \
                                               : peak) reduction(| \
                                                                 : invalid) if (worth_threads(field->size))
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++) {
            const Real *row = field_row(field, x, y);
            for (int z = 0; z < field->size[Z]; z++) {
                double magnitude = fabs(row[z]);
                peak = magnitude > peak ? magnitude : peak;
                invalid |= isnan(magnitude);
            }
        }
    return invalid ? NAN : peak;
}

void field_shift(const Field *field, const Field *above)
{
    int last = field->size[Z] - 1;
#pragma omp parallel for collapse(2) if (worth_threads(field->size))
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++) {
            Real *row = field_row(field, x, y);
            memmove(row, row + 1, sizeof(Real) * (size_t)last);
            row[last] = above ? *field_row(above, x, y) : 0;
        }
}

double field_share(const Field *field, const Grid *grid, const int at[AXES])
{
    double share = 1;
    for (int a = 0; a < AXES; a++)
        share *= axis_share(&grid->axis[a], grid->axis[a].start + at[a], is_half(field->stagger, a));
    return share;
}

bool field_vanishes(const Field *field, const Grid *grid, const int at[AXES])
{
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        int node = axis->start + at[a];
        if ((node == 0 || node == axis->cells) && !is_half(field->stagger, a) &&
            axis_image(axis, node, false, ODD).sign == 0)
            return true;
    }
    return false;
}

double field_position(const Field *field, const Grid *grid, int axis, int index)
{
    return axis_position(&grid->axis[axis],
                         grid->axis[axis].start + index + 0.5 * is_half(field->stagger, axis));
}

void field_scale(const Field *field, Real factor)
{
    FOR_EACH_POINT(at, field->size)
        *field_at(field, at) *= factor;
}

bool field_is_within(const Field *field, Real limit)
{
    int64_t outside = 0;
#pragma omp parallel for reduction(+ : outside) if (worth_threads(field->size))
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++) {
            const Real *row = field_row(field, x, y);
            Real count = 0;
#pragma omp simd reduction(+ : count)
            for (int z = 0; z < field->size[Z]; z++)
                count += ((row[z] <= limit) & (row[z] >= -limit)) ? 0 : 1;
            outside += count > 0;
        }
    return !outside;
}

double field_bytes(const Grid *grid)
{
    double values = sizeof(Real);
    FOR_EACH_AXIS(a, grid)
        values *= axis_held(&grid->axis[a], false) + 2 * PARTICLE_HALO + (a == Z ? LINE_VALUES : 0);
    return values;
}
