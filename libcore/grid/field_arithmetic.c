/* Loops over all points of fields. Those of a time step belong to the back end. */
#include "libcore/grid/field.h"

#include "libcore/grid/bricks.h"

void field_clear(const Field *field)
{
    BACKEND_OF(field)->fields->clear(field);
}

void field_copy(const Field *to, const Field *from)
{
    BACKEND_OF(to)->fields->copy(to, from);
}

void field_add(const Field *to, Real factor, const Field *from)
{
    BACKEND_OF(to)->fields->add(to, factor, from);
}

void field_shift(const Field *field, const Field *above)
{
    BACKEND_OF(field)->fields->shift(field, above);
}

void field_contract(const Field *plane, const Field *field, const double *weight)
{
    BACKEND_OF(field)->fields->contract(plane, field, weight);
}

void field_spread(const Field *field, const Field *plane, const double *weight)
{
    BACKEND_OF(field)->fields->spread(field, plane, weight);
}

bool field_is_within(const Field *field, Real limit)
{
    return BACKEND_OF(field)->fields->is_within(field, limit);
}

void field_scale(const Field *field, Real factor)
{
    FOR_EACH_POINT(at, field->size)
        *field_at(field, at) *= factor;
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
