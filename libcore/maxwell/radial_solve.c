#include "libcore/maxwell/radial_solve.h"

#include "libcore/base/memory.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

/* Minus the transverse Laplacian of one mode on the free nodes, in LAPACK's storage for a banded matrix. */
typedef struct {
    int mode, first_node, nodes, reach, height;
    double *entries;
} Laplacian;

static void laplacian_free(Laplacian *laplacian)
{
    free(laplacian->entries);
}

static ptrdiff_t place_of(const Laplacian *laplacian, int row, int column)
{
    return (ptrdiff_t)(column - laplacian->first_node) * laplacian->height + 2 * laplacian->reach + row -
           column;
}

static Status laplacian_create(Laplacian *laplacian, const Grid *grid, const Operators *operators, int mode)
{
    const Banded *divergence = &operators->matrix[DIFF_TO_NODE][X],
                 *gradient = &operators->matrix[DIFF_TO_HALF][X];
    int cells = grid->axis[X].cells, first = mode > 0,
        reach = banded_reach(divergence) + banded_reach(gradient);
    *laplacian = (Laplacian){mode, first, cells - first, reach, .height = 3 * reach + 1};
    TRY(ALLOCATE(laplacian->entries, laplacian->nodes * laplacian->height));
    double unit = 1 / square(grid_spacing(grid, X));
    for (int row = first; row < cells; row++) {
        laplacian->entries[place_of(laplacian, row, row)] =
            unit * square(*banded_mode_row(&operators->matrix[AZIMUTHAL_NODE][X], mode, row));
        for (int i = 0, half = row + divergence->first; i < divergence->width && half < cells; i++, half++)
            for (int j = 0, column = half + gradient->first; half >= 0 && j < gradient->width; j++, column++)
                if (column >= first && column < cells)
                    laplacian->entries[place_of(laplacian, row, column)] -=
                        unit * banded_mode_row(divergence, mode, row)[i] *
                        banded_mode_row(gradient, mode, half)[j];
    }
    return STATUS_OK;
}

/* For both harmonics of the mode. */
static Status solve_wave(const Field *field, int wave, double along, const Laplacian *laplacian)
{
    int nodes = laplacian->nodes, first = laplacian->first_node, harmonics = 1 + first;
    int lowest = 2 * laplacian->mode - first;
    OWNED double *factors = NULL, *values = NULL;
    OWNED lapack_int *pivots = NULL;
    TRY(RESIZE(factors, nodes * laplacian->height));
    TRY(RESIZE(values, harmonics * nodes));
    TRY(RESIZE(pivots, nodes));
    memcpy(factors, laplacian->entries, sizeof *factors * (size_t)(nodes * laplacian->height));
    for (int i = 0; i < nodes; i++) {
        factors[place_of(laplacian, first + i, first + i)] += along;
        for (int h = 0; h < harmonics; h++)
            values[h * nodes + i] = field_row(field, first + i, lowest + h)[wave];
    }
    REQUIRE(LAPACKE_dgbsv_work(LAPACK_COL_MAJOR, nodes, laplacian->reach, laplacian->reach, harmonics,
                               factors, laplacian->height, pivots, values, nodes) == 0,
            "Poisson's equation has no solution; check any matrix along r that was edited");
    for (int i = 0; i < field->size[X]; i++)
        for (int h = 0; h < harmonics; h++)
            field_row(field, i, lowest + h)[wave] =
                i >= first && i < first + nodes ? (Real)values[h * nodes + i - first] : 0;
    return STATUS_OK;
}

Status radial_solve(const Field *field, const double *along, const Grid *grid, const Operators *operators)
{
    for (int mode = 0; mode < grid_modes(grid); mode++) {
        SCOPED(laplacian_free) Laplacian laplacian = {0};
        TRY(laplacian_create(&laplacian, grid, operators, mode));
        for (int wave = 0; wave < field->size[Z]; wave++)
            TRY(solve_wave(field, wave, along[wave], &laplacian));
    }
    return STATUS_OK;
}
