#include "libcore/maxwell/poisson.h"

#include "libcore/grid/domain.h"

enum { MAX_ITERATIONS = 1000 };

enum { GUESS, DIRECTION, IMAGE, SLOPE, VOLUME, WORK_FIELDS };

static void work_free(Field (*work)[WORK_FIELDS])
{
    for (int i = 0; i < WORK_FIELDS; i++)
        field_free(&(*work)[i]);
}

/* The product under which the Laplacian is symmetric. It sums in one fixed order, so the threads change
 * nothing. */
static double dot(const Grid *grid, const Field *a, const Field *b, const Field *volume)
{
    double sum = 0;
    FOR_EACH_POINT(at, a->size)
        sum += (double)*field_at(a, at) * *field_at(b, at) * *field_at(volume, at);
    return grid_sum(grid, sum);
}

/* The potential on a grid that has the same charge in each cell, but is not stretched. */
static Status precondition(const Calculus *calculus, const Field *potential, const Field *charge)
{
    const Axis *axis = calculus->grid->axis;
    const int rows[AXES] = {charge->size[X], charge->size[Y], 1};
    FOR_EACH_POINT(at, rows) {
        Real area = (Real)(axis_slope(&axis[X], axis[X].start + at[X]) * axis_slope(&axis[Y], at[Y]));
        for (int z = 0; z < charge->size[Z]; z++)
            field_at(potential, at)[z] = area * field_at(charge, at)[z];
    }
    return inverse_laplacian(calculus, potential);
}

static void minus_laplacian(const Calculus *calculus, const Field *out, const Field *potential,
                            const Field *spare)
{
    field_clear(out);
    FOR_EACH_AXIS(a, calculus->grid) {
        Field slope = field_view(spare, calculus->grid, 1U << a);
        field_clear(&slope);
        derivative_add(calculus, &slope, 1, potential, a);
        derivative_add(calculus, out, -laplacian_weight(calculus, a), &slope, a);
    }
}

Status poisson_add_field(const Calculus *calculus, const Field electric[AXES], const Field *charge,
                         double tolerance)
{
    SCOPED(work_free) Field work[WORK_FIELDS] = {0};
    for (int i = 0; i < WORK_FIELDS; i++)
        TRY(field_create(&work[i], calculus->grid, ON_NODES));
    const Field *guess = &work[GUESS], *direction = &work[DIRECTION], *image = &work[IMAGE],
                *volume = &work[VOLUME];
    FOR_EACH_POINT(at, volume->size)
        *field_at(volume, at) = (Real)node_volume(calculus->grid, at);

    double previous = INFINITY;
    for (int iteration = 0;; iteration++) {
        double left = grid_maximum(calculus->grid, field_peak(charge));
        if (left <= tolerance)
            return STATUS_OK;
        REQUIRE(
            iteration < MAX_ITERATIONS && isfinite(left),
            "Poisson's equation does not converge; if the difference matrices were edited, diff_to_node must "
            "stay minus the transpose of diff_to_half");
        TRY(precondition(calculus, guess, charge));
        double product = dot(calculus->grid, guess, charge, volume);
        field_add(guess, (Real)(product / previous), direction);
        field_copy(direction, guess);
        previous = product;

        minus_laplacian(calculus, image, direction, &work[SLOPE]);
        double length = product / dot(calculus->grid, direction, image, volume);
        field_add(charge, (Real)-length, image);
        FOR_EACH_AXIS(a, calculus->grid)
            derivative_add(calculus, &electric[a], -length * laplacian_weight(calculus, a), direction, a);
    }
}
