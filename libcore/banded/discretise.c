#include "libcore/banded/discretise.h"

#include "libcore/banded/radial.h"

/* All components of the current share one kernel, so Gauss's law holds for the charge filtered with it. */
static Status source_stencil(Stencil *stencil, const Scheme *scheme, int a, bool half)
{
    Stencil filter = filters_stencil(scheme->filters), compensation;
    TRY(scheme_gather(&compensation, scheme, a, 1, false, false));
    *stencil = stencil_product(&filter, &compensation);
    if (half && scheme->continuity == CONTINUITY_DIV_10) {
        Stencil mean = stencil_cell_mean(10);
        *stencil = stencil_product(stencil, &mean);
    } else if (half && scheme->continuity == CONTINUITY_EXACT && !scheme->spectral) {
        Stencil difference = scheme_difference(scheme, a, true);
        *stencil = stencil_conserving(stencil, &difference);
    }
    stencil->from_half = stencil->to_half = half;
    return STATUS_OK;
}

Status operator_stencil(Stencil *stencil, const Scheme *scheme, OperatorKind kind, int axis)
{
    if (kind == FILTER_NODE || kind == FILTER_HALF)
        return source_stencil(stencil, scheme, axis, kind == FILTER_HALF);
    if (operator_info[kind].per_cell)
        *stencil = scheme_difference(scheme, axis, kind == DIFF_TO_HALF);
    else if (kind == DESTAGGER || kind >= RADIAL_KINDS)
        *stencil = stencil_midpoint(scheme->order[axis], operator_info[kind].to_half);
    else
        TRY(scheme_gather(stencil, scheme, axis, kind >= FINE_FIRST ? 2 : 1, operator_info[kind].from_half,
                          operator_info[kind].to_half));
    return STATUS_OK;
}

/* Particles deposit per cell of the uniform coordinate, and a node on a mirror has only half a cell. */
static void apply_geometry(const Banded *matrix, const Axis *axis, OperatorKind kind)
{
    if (!operator_info[kind].per_cell && kind != FILTER_NODE)
        return;
    for (int i = 0; i < matrix->rows; i++)
        for (int j = 0; j < matrix->width; j++) {
            int column = i + matrix->first + j;
            bool on_wall =
                kind == FILTER_NODE && !axis_is_periodic(axis) && (column == 0 || column == axis->cells);
            banded_row(matrix, i)[j] *= (1 + on_wall) / axis_slope(axis, i + 0.5 * matrix->to_half);
        }
}

/* A conductor keeps D at zero on its nodes, and so must the transform E. */
static Status make_boost_matrix(Banded *matrix, const Grid *grid, const Stencil *stencil)
{
    TRY(banded_fold(matrix, grid, Z, stencil, FOLD_ZERO));
    for (int j = 0; !matrix->to_half && j < matrix->width; j++)
        banded_row(matrix, 0)[j] = banded_row(matrix, matrix->rows - 1)[j] = 0;
    return banded_prepare(matrix, grid);
}

/* The force on a plasma is D - β ẑ×H, which cancels to 1/γ². So H must reach the nodes as it does in the
 * curl. */
static Status boosted_gather(Stencil *stencil, const Scheme *scheme)
{
    Stencil compensation, to_node;
    TRY(operator_stencil(&compensation, scheme, GATHER_NODE, Z));
    TRY(operator_stencil(&to_node, scheme, BOOST_TO_NODE, Z));
    *stencil = stencil_product(&compensation, &to_node);
    return STATUS_OK;
}

static Status make_matrix(Banded *matrix, const Grid *grid, const Scheme *scheme, OperatorKind kind, int a)
{
    Stencil stencil;
    bool gathers_boosted = kind == GATHER_HALF && grid->axis[a].boost.gamma > 0;
    TRY(gathers_boosted ? boosted_gather(&stencil, scheme) : operator_stencil(&stencil, scheme, kind, a));
    if (kind >= RADIAL_KINDS)
        return make_boost_matrix(matrix, grid, &stencil);
    TRY(banded_fold(matrix, grid, a, &stencil, wall_parity(stencil.from_half)));
    apply_geometry(matrix, &grid->axis[a], kind);
    return banded_prepare(matrix, grid);
}

Status discretise_missing(Operators *operators, const Grid *grid)
{
    TRY(scheme_check(&operators->scheme, grid));
    if (grid_is_cylindrical(grid) && !operators->matrix[TE_FIRST][X].entries)
        TRY(radial_matrices_create(operators, grid));
    for (int kind = 0; kind < OPERATOR_KINDS; kind++)
        FOR_EACH_AXIS(a, grid) {
            Banded *matrix = &operators->matrix[kind][a];
            if (!operator_is_used(kind, &operators->scheme, &grid->axis[a]))
                banded_free(matrix);
            else if (!matrix->entries)
                TRY(make_matrix(matrix, grid, &operators->scheme, kind, a));
        }
    return STATUS_OK;
}

Status discretise(Operators *operators, const Grid *grid, Scheme scheme)
{
    *operators = (Operators){.scheme = scheme};
    return discretise_missing(operators, grid);
}
