#include "libcore/maxwell/poisson.h"

#include "libcore/banded/product.h"
#include "libcore/maxwell/laplace.h"

enum { MAX_ITERATIONS = 200 };

enum { GUESS, DIRECTION, IMAGE, SLOPE, SCRATCH, WORK_FIELDS };

typedef struct {
    const Grid *grid;
    const Operators *operators;
    InverseLaplacian preconditioner;
    Field work[WORK_FIELDS];
} Solver;

static void solver_free(Solver *solver)
{
    inverse_laplacian_free(&solver->preconditioner);
    for (int i = 0; i < WORK_FIELDS; i++)
        field_free(&solver->work[i]);
}

/* to += factor · ∂from/∂a */
static void add_derivative(const Field *to, double factor, const Field *from, int a, const Grid *grid,
                           const Operators *operators, const Field *scratch)
{
    const Banded *difference = &operators->matrix[is_half(from->stagger, a) ? DIFF_TO_NODE : DIFF_TO_HALF][a];
    Field derivative = banded_apply(scratch, difference, from, grid);
    field_add(to, (Real)(factor / grid_spacing(grid, a)), &derivative);
}

void divergence_subtract(const Field *charge, const Field electric[AXES], const Grid *grid,
                         const Operators *operators, const Field *scratch)
{
    FOR_EACH_AXIS(a, grid)
        add_derivative(charge, -1, &electric[a], a, grid, operators, scratch);
}

static void minus_laplacian(const Solver *solver, const Field *out, const Field *potential)
{
    const Grid *grid = solver->grid;
    field_clear(out);
    FOR_EACH_AXIS(a, grid) {
        Field slope =
            banded_apply(&solver->work[SLOPE], &solver->operators->matrix[DIFF_TO_HALF][a], potential, grid);
        add_derivative(out, -1 / grid_spacing(grid, a), &slope, a, grid, solver->operators,
                       &solver->work[SCRATCH]);
    }
}

/* In one fixed order, so that the threads change nothing. */
static double dot(const Field *a, const Field *b)
{
    double sum = 0;
    FOR_EACH_POINT(at, a->size)
        sum += (double)*field_at(a, at) * *field_at(b, at);
    return sum;
}

Status poisson_add_field(const Field electric[AXES], const Field *charge, double tolerance, const Grid *grid,
                         const Operators *operators)
{
    SCOPED(solver_free) Solver solver = {.grid = grid, .operators = operators};
    TRY(inverse_laplacian_create(&solver.preconditioner, grid, &operators->scheme));
    for (int i = 0; i < WORK_FIELDS; i++)
        TRY(field_create(&solver.work[i], grid, ON_NODES));
    const Field *guess = &solver.work[GUESS], *direction = &solver.work[DIRECTION],
                *image = &solver.work[IMAGE];

    double previous = INFINITY;
    for (int iteration = 0; !(field_peak(charge) <= tolerance); iteration++) {
        REQUIRE(
            iteration < MAX_ITERATIONS && isfinite(field_peak(charge)),
            "Poisson's equation does not converge; if the difference matrices were edited, diff_to_node must "
            "stay minus the transpose of diff_to_half");
        field_clear(guess);
        inverse_laplacian_apply(&solver.preconditioner, guess, charge);
        double product = dot(guess, charge);
        field_add(guess, (Real)(product / previous), direction);
        field_copy(direction, guess);
        previous = product;

        minus_laplacian(&solver, image, direction);
        double length = product / dot(direction, image);
        field_add(charge, (Real)-length, image);
        FOR_EACH_AXIS(a, grid)
            add_derivative(&electric[a], -length, direction, a, grid, operators, &solver.work[SCRATCH]);
    }
    return STATUS_OK;
}
