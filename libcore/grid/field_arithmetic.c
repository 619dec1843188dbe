/* Loops over all points of fields, on the host or on their device. */
#include "libcore/grid/field.h"

#include "libcore/grid/device.h"

#include <string.h>

void field_clear(const Field *field)
{
    const int *size = field->size, *reach = field->halo;
    if (field->device) {
        field->device->combine(
            rows_of(field, (int[]){-reach[X], -reach[Y], -reach[Z]}), false, 0, field_rows(NULL),
            (int[]){size[X] + 2 * reach[X], size[Y] + 2 * reach[Y], size[Z] + 2 * reach[Z]});
        return;
    }
#pragma omp parallel for collapse(2) if (worth_threads(size))
    for (int x = -reach[X]; x < size[X] + reach[X]; x++)
        for (int y = -reach[Y]; y < size[Y] + reach[Y]; y++)
            memset(field_row(field, x, y) - reach[Z], 0, sizeof(Real) * (size_t)(size[Z] + 2 * reach[Z]));
}

void field_copy(const Field *to, const Field *from)
{
    if (to->device) {
        to->device->combine(field_rows(to), false, 1, field_rows(from), to->size);
        return;
    }
#pragma omp parallel for collapse(2) if (worth_threads(to->size))
    for (int x = 0; x < to->size[X]; x++)
        for (int y = 0; y < to->size[Y]; y++)
            memcpy(field_row(to, x, y), field_row(from, x, y), sizeof(Real) * (size_t)to->size[Z]);
}

void field_add(const Field *to, Real factor, const Field *from)
{
    if (to->device) {
        to->device->combine(field_rows(to), true, factor, field_rows(from), to->size);
        return;
    }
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
    if (field->device) {
        field->device->shift(field_rows(field), field_rows(above), field->size);
        return;
    }
    int last = field->size[Z] - 1;
#pragma omp parallel for collapse(2) if (worth_threads(field->size))
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++) {
            Real *row = field_row(field, x, y);
            memmove(row, row + 1, sizeof(Real) * (size_t)last);
            row[last] = above ? *field_row(above, x, y) : 0;
        }
}

/* Each row costs a miss of the cache, however short it is. */
static bool has_many_rows(const Field *field)
{
    return worth_threads((int[]){field->size[X], field->size[Y], max_int(1, field->size[Z] / 16)});
}

void field_contract(const Field *plane, const Field *field, const double *weight)
{
    if (field->device) {
        field->device->contract(field_rows(plane), field_rows(field), weight, field->size);
        return;
    }
#pragma omp parallel for if (has_many_rows(field))
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++) {
            const Real *row = field_row(field, x, y);
            double sum = 0;
            for (int z = 0; z < field->size[Z]; z++)
                sum += weight[z] * row[z];
            *field_row(plane, x, y) += (Real)sum;
        }
}

void field_spread(const Field *field, const Field *plane, const double *weight)
{
    if (field->device) {
        field->device->spread(field_rows(field), field_rows(plane), weight, field->size);
        return;
    }
#pragma omp parallel for if (has_many_rows(field))
    for (int x = 0; x < field->size[X]; x++)
        for (int y = 0; y < field->size[Y]; y++) {
            Real *row = field_row(field, x, y);
            for (int z = 0; z < field->size[Z]; z++)
                row[z] += (Real)(weight[z] * *field_row(plane, x, y));
        }
}

void field_scale(const Field *field, Real factor)
{
    FOR_EACH_POINT(at, field->size)
        *field_at(field, at) *= factor;
}

bool field_is_within(const Field *field, Real limit)
{
    if (field->device) {
        field->device->watch(field_rows(field), field->size, limit);
        return !field->device->is_alarmed();
    }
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
