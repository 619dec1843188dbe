#include "libcore/maxwell/laplace.h"

#include "libcore/base/memory.h"

#include <stdlib.h>

Status inverse_laplacian_create(InverseLaplacian *inverse, const Grid *grid, const Scheme *scheme)
{
    *inverse = (InverseLaplacian){.size = {1, 1, 1}, .norm = 1};
    /* Both transforms are their own inverses. */
    fftw_r2r_kind kind[AXES] = {FFTW_DHT, FFTW_DHT, FFTW_DHT};
    size_t points = 1;
    for (int a = 0; a < AXES; a++) {
        const Axis *axis = &grid->axis[a];
        bool walls = axis->cells && !axis_is_periodic(axis);
        int period = max_int(1, walls ? 2 * axis->cells : axis->cells);
        inverse->first[a] = walls;
        inverse->size[a] = walls ? axis->cells - 1 : period;
        REQUIRE(inverse->size[a] > 0, "%s has no node between its walls; give it two cells or more",
                axis_names[a]);
        inverse->norm *= period;
        kind[a] = walls ? FFTW_RODFT00 : FFTW_DHT;
        points *= (size_t)inverse->size[a];
        TRY(ALLOCATE(inverse->eigenvalue[a], inverse->size[a]));
        if (!axis->cells)
            continue;
        Stencil difference = stencil_difference(scheme->order[a], true);
        for (int m = 0; m < inverse->size[a]; m++) {
            double k = stencil_wave_number(&difference, 2 * M_PI * (m + walls) / period);
            inverse->eigenvalue[a][m] = square(k / grid_spacing(grid, a));
        }
    }
    TRY(ALLOCATE(inverse->values, points));
    inverse->transform =
        fftw_plan_r2r(AXES, inverse->size, inverse->values, inverse->values, kind, FFTW_ESTIMATE);
    REQUIRE(inverse->transform, "FFTW cannot transform this grid");
    return STATUS_OK;
}

void inverse_laplacian_free(InverseLaplacian *inverse)
{
    for (int a = 0; a < AXES; a++)
        free(inverse->eigenvalue[a]);
    free(inverse->values);
    if (inverse->transform)
        fftw_destroy_plan(inverse->transform);
}

static Real *off_walls(const InverseLaplacian *inverse, const Field *field, const int at[AXES])
{
    return field_row(field, at[X] + inverse->first[X], at[Y] + inverse->first[Y]) + at[Z] + inverse->first[Z];
}

void inverse_laplacian_apply(const InverseLaplacian *inverse, const Field *potential, const Field *charge)
{
    double *value = inverse->values;
    FOR_EACH_POINT(at, inverse->size)
        *value++ = *off_walls(inverse, charge, at);
    fftw_execute(inverse->transform);
    value = inverse->values;
    FOR_EACH_POINT(at, inverse->size) {
        double eigenvalue = 0;
        for (int a = 0; a < AXES; a++)
            eigenvalue += inverse->eigenvalue[a][at[a]];
        *value++ *= eigenvalue > 0 ? 1 / (eigenvalue * inverse->norm) : 0;
    }
    fftw_execute(inverse->transform);
    value = inverse->values;
    FOR_EACH_POINT(at, inverse->size)
        *off_walls(inverse, potential, at) = (Real)*value++;
}
