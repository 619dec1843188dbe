#include "libcore/banded/radial.h"

#include "libcore/banded/radial_filter.h"
#include "libcore/grid/cylinder.h"

static const Stagger tm = ON_NODES, te = 1U << Y;

/* Multiplies the entries by the radius of their column if `by_radius`, and divides them by the width of their
 * row's cell if `per_cell`, and by its radius if `over_radius`. Rows on the axis and the wall become 0. */
typedef struct {
    bool by_radius, over_radius, per_cell;
} Metric;

static void apply_metric(const Banded *matrix, const Axis *axis, Metric metric)
{
    int columns = axis_points(axis, matrix->from_half);
    for (int n = 0; n < matrix->modes * matrix->rows; n++) {
        int i = n % matrix->rows;
        double divisor = (metric.per_cell ? axis_slope(axis, i + 0.5 * matrix->to_half) : 1) *
                         (metric.over_radius ? cylinder_metric(axis, i, matrix->to_half) : 1);
        bool is_free = matrix->to_half || (i > 0 && i < axis->cells);
        for (int j = 0, column = i + matrix->first; j < matrix->width; j++, column++) {
            bool counts = is_free && column >= 0 && column < columns;
            double radius = counts && metric.by_radius ? cylinder_metric(axis, column, matrix->from_half) : 1;
            banded_row(matrix, n)[j] *= counts ? radius / divisor : 0;
        }
    }
}

static Status fold_with_metric(Banded *matrix, const Grid *grid, Stencil stencil, Stagger native,
                               Metric metric)
{
    TRY(banded_fold_radial(matrix, grid, &stencil, native));
    apply_metric(matrix, &grid->axis[X], metric);
    return STATUS_OK;
}

/* On the axis, the divergence of the mode 0 is twice the slope of Er. */
static Status add_axis_row(const Banded *divergence, const Grid *grid, const Stencil *difference)
{
    SCOPED(banded_free) Banded slope = {0};
    TRY(banded_fold_radial(&slope, grid, difference, tm));
    const Axis *axis = &grid->axis[X];
    for (int column = 0, j = -slope.first; j < slope.width && column < axis->cells; j++, column++)
        divergence->entries[j] = 2 * slope.entries[j] * cylinder_metric(axis, column, true) / (column + 0.5);
    return STATUS_OK;
}

/* A factor of r turns the parity of a TE quantity into that of a TM one, and the reverse. */
static Status create_differences(Operators *operators, const Grid *grid)
{
    Banded(*matrix)[AXES] = operators->matrix;
    const Stencil to_half = scheme_difference(&operators->scheme, X, true),
                  to_node = scheme_difference(&operators->scheme, X, false);
    const Metric plain = {.per_cell = true}, of_flux = {true, true, true};
    TRY(fold_with_metric(&matrix[DIFF_TO_HALF][X], grid, to_half, tm, plain));
    TRY(fold_with_metric(&matrix[DIFF_TO_NODE][X], grid, to_node, te, of_flux));
    TRY(fold_with_metric(&matrix[TE_FIRST + DIFF_TO_HALF][X], grid, to_half, tm, of_flux));
    TRY(fold_with_metric(&matrix[TE_FIRST + DIFF_TO_NODE][X], grid, to_node, te, plain));
    return add_axis_row(&matrix[DIFF_TO_NODE][X], grid, &to_node);
}

static Status create_azimuthal(Operators *operators, const Grid *grid)
{
    for (int half = 0; half <= 1; half++) {
        Banded *azimuthal = &operators->matrix[half ? AZIMUTHAL_HALF : AZIMUTHAL_NODE][X];
        TRY(banded_create(azimuthal, grid, X, half, half, 0, 1));
        for (int m = 0; m < azimuthal->modes; m++)
            for (int i = 0; i < azimuthal->rows; i++)
                *banded_mode_row(azimuthal, m, i) = m;
        apply_metric(azimuthal, &grid->axis[X], (Metric){.over_radius = true});
    }
    return STATUS_OK;
}

static Status create_interpolations(Operators *operators, const Grid *grid)
{
    for (int kind = DESTAGGER; kind <= GATHER_HALF; kind++) {
        Stencil stencil = stencil_midpoint(operators->scheme.order[X], false);
        if (kind != DESTAGGER)
            TRY(scheme_gather(&stencil, &operators->scheme, X, 1, kind == GATHER_HALF, false));
        TRY(banded_fold_radial(&operators->matrix[kind][X], grid, &stencil, tm));
        TRY(banded_fold_radial(&operators->matrix[TE_FIRST + kind][X], grid, &stencil, te));
    }
    return STATUS_OK;
}

Status radial_matrices_create(Operators *operators, const Grid *grid)
{
    TRY(create_differences(operators, grid));
    TRY(create_azimuthal(operators, grid));
    TRY(create_interpolations(operators, grid));
    TRY(radial_filters_create(operators, grid));
    for (int kind = 0; kind < OPERATOR_KINDS; kind++) {
        Banded *matrix = &operators->matrix[kind][X];
        matrix->azimuthal = operator_info[kind].azimuthal;
        if (matrix->entries)
            TRY(banded_prepare(matrix, grid));
    }
    return STATUS_OK;
}
