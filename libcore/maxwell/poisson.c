#include "libcore/maxwell/poisson.h"

#include "libcore/base/memory.h"
#include "libcore/parallel/domain.h"

enum { MAX_ITERATIONS = 1000 };

typedef struct {
    Field guess[MAX_POTENTIALS], direction[MAX_POTENTIALS], image[MAX_POTENTIALS];
    Field volume;
} Work;

static void work_free(Work *work)
{
    for (int n = 0; n < MAX_POTENTIALS; n++) {
        field_free(&work->guess[n]);
        field_free(&work->direction[n]);
        field_free(&work->image[n]);
    }
    field_free(&work->volume);
}

static Status work_create(Work *work, const Grid *grid, int count)
{
    for (int n = 0; n < count; n++) {
        TRY(field_create(&work->guess[n], grid, ON_NODES));
        TRY(field_create(&work->direction[n], grid, ON_NODES));
        TRY(field_create(&work->image[n], grid, ON_NODES));
    }
    TRY(field_create(&work->volume, grid, ON_NODES));
    FOR_EACH_POINT(at, work->volume.size)
        *field_at(&work->volume, at) = (Real)node_volume(grid, at);
    return STATUS_OK;
}

/* The product under which the Laplacian is symmetric. It sums in one fixed order, so the threads change
 * nothing. */
static double dot(const PoissonSystem *system, const Field *a, const Field *b, const Field *volume)
{
    double sum = 0;
    const int rows[AXES] = {volume->size[X], volume->size[Y], 1};
    for (int n = 0; n < system->count; n++)
        FOR_EACH_POINT(at, rows) {
            const Real *first = field_at(&a[n], at), *second = field_at(&b[n], at),
                       *third = field_at(volume, at);
            for (int z = 0; z < volume->size[Z]; z++)
                sum += (double)first[z] * second[z] * third[z];
        }
    return grid_sum(system->calculus[0]->grid, sum);
}

/* The potential on a grid that has the same charge in each cell, but is not stretched. A cylinder is solved
 * exactly. */
static Status precondition(const Calculus *calculus, const Field *potential, const Field *charge)
{
    const Axis *axis = calculus->grid->axis;
    const int rows[AXES] = {charge->size[X], charge->size[Y], 1};
    FOR_EACH_POINT(at, rows) {
        Real area = axis[X].radial
                        ? 1
                        : (Real)(axis_slope(&axis[X], axis[X].start + at[X]) * axis_slope(&axis[Y], at[Y]));
        for (int z = 0; z < charge->size[Z]; z++)
            field_at(potential, at)[z] = area * field_at(charge, at)[z];
    }
    return inverse_laplacian(calculus, potential);
}

Status poisson_solve(const PoissonSystem *system, double tolerance)
{
    const Grid *grid = system->calculus[0]->grid;
    SCOPED(work_free) Work work = {0};
    TRY(work_create(&work, grid, system->count));
    double previous = INFINITY;
    for (int iteration = 0;; iteration++) {
        double left = 0;
        for (int n = 0; n < system->count; n++)
            left = fmax(left, grid_maximum(grid, field_peak(&system->residual[n])));
        if (left <= tolerance && isfinite(left))
            return STATUS_OK;
        REQUIRE(
            iteration < system->max_iterations && isfinite(left),
            "Poisson's equation does not converge; if the difference matrices were edited, diff_to_node must "
            "stay minus the transpose of diff_to_half");
        for (int n = 0; n < system->count; n++)
            TRY(precondition(system->calculus[n], &work.guess[n], &system->residual[n]));
        double product = dot(system, work.guess, system->residual, &work.volume);
        for (int n = 0; n < system->count; n++) {
            field_add(&work.guess[n], (Real)(product / previous), &work.direction[n]);
            field_copy(&work.direction[n], &work.guess[n]);
        }
        previous = product;

        system->apply(system->context, work.image, work.direction);
        double length = product / dot(system, work.direction, work.image, &work.volume);
        for (int n = 0; n < system->count; n++)
            field_add(&system->residual[n], (Real)-length, &work.image[n]);
        system->accept(system->context, length, work.direction);
    }
}

typedef struct {
    const Calculus *calculus;
    const Field *electric, *spare;
} Electrostatics;

static void minus_laplacian(const void *context, const Field *charge, const Field *potential)
{
    const Electrostatics *problem = context;
    const Calculus *calculus = problem->calculus;
    field_clear(charge);
    FOR_EACH_AXIS(a, calculus->grid) {
        Field slope = field_view(problem->spare, calculus->grid, 1U << a);
        field_clear(&slope);
        derivative_add(calculus, &slope, 1, potential, a);
        derivative_add(calculus, charge, -1, &slope, a);
    }
}

static void subtract_gradient(const void *context, double factor, const Field *potential)
{
    const Electrostatics *problem = context;
    FOR_EACH_AXIS(a, problem->calculus->grid)
        derivative_add(problem->calculus, &problem->electric[a], -factor, potential, a);
}

Status poisson_add_field(const Calculus *calculus, const Field electric[AXES], const Field *charge,
                         double tolerance)
{
    SCOPED(field_free) Field spare = {0};
    TRY(field_create(&spare, calculus->grid, ON_NODES));
    const Electrostatics problem = {calculus, electric, &spare};
    return poisson_solve(
        &(PoissonSystem){
            1, MAX_ITERATIONS, {calculus}, {*charge}, minus_laplacian, subtract_gradient, &problem},
        tolerance);
}

Status subtract_means(const Field *field, const Grid *grid, int axis)
{
    bool whole = axis == AXES;
    int planes = whole ? 1 : axis_points(&grid->axis[axis], false),
        start = whole ? 0 : grid->axis[axis].start;
    OWNED double *sum = NULL;
    TRY(ALLOCATE(sum, 2 * planes));
    double *volume = sum + planes;
    FOR_EACH_POINT(at, field->size) {
        int plane = whole ? 0 : start + at[axis];
        sum[plane] += node_volume(grid, at) * *field_at(field, at);
        volume[plane] += node_volume(grid, at);
    }
    grid_sum_each(grid, sum, 2 * planes);
    FOR_EACH_POINT(at, field->size) {
        int plane = whole ? 0 : start + at[axis];
        *field_at(field, at) -= (Real)(sum[plane] / volume[plane]);
    }
    return STATUS_OK;
}

bool axis_is_closed(const Axis *axis)
{
    return !axis->cells || axis_is_periodic(axis) ||
           (axis->boundary[LOW] == BOUNDARY_MIRROR && axis->boundary[HIGH] == BOUNDARY_MIRROR);
}
