/* It works column by column, in the coordinate u in which the grid is uniform. With the charge per cell Q,
 * the flux G = r·Jr and T = Jθ·dr/du, the continuity equation is ∂Q/∂t + ∂G/∂u + m·T = 0, whatever the
 * stretch. */
#include "libcore/banded/radial_filter.h"

#include "libcore/banded/hankel.h"
#include "libcore/base/memory.h"
#include "libcore/grid/cylinder.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Operators *operators;
    int mode;
    Axis axis;          /* as G of this mode sees it */
    Stencil conserving; /* from the flux of a two-point difference to that of the scheme's */
    HankelKernels kernels;
    double *outflow, *sum, *flux; /* of one column: ∂G/∂u on the nodes, its running sum, and G */
} Derivation;

static void derivation_free(Derivation *derivation)
{
    hankel_free(&derivation->kernels);
    free(derivation->outflow);
    free(derivation->sum);
    free(derivation->flux);
}

static Banded *matrix_of(const Derivation *derivation, OperatorKind kind)
{
    return &derivation->operators->matrix[kind][X];
}

/* Sets `flux` to the G whose difference is `outflow` off the axis, and which starts from `inner`. */
static void integrate_outflow(const Derivation *derivation, double inner)
{
    const Stencil *stencil = &derivation->conserving;
    int cells = derivation->axis.cells;
    derivation->sum[0] = inner;
    for (int i = 1; i < cells; i++)
        derivation->sum[i] = derivation->sum[i - 1] + derivation->outflow[i];
    for (int i = 0; i < cells; i++) {
        derivation->flux[i] = 0;
        for (int j = 0; j < stencil->width; j++) {
            const Image image = axis_image(&derivation->axis, i + stencil->first + j, true, EVEN);
            derivation->flux[i] += stencil->weight[j] * image.sign * derivation->sum[image.index];
        }
    }
}

/* The divergence on the axis of `flux`, or of a flux of 1 everywhere. */
static double axis_divergence(const Derivation *derivation, bool of_one)
{
    const Banded *divergence = matrix_of(derivation, DIFF_TO_NODE);
    double sum = 0;
    for (int i = 0, j = -divergence->first; j < divergence->width && i < derivation->axis.cells; i++, j++)
        sum += divergence->entries[j] * (of_one ? 1 : derivation->flux[i]) /
               cylinder_metric(&derivation->axis, i, true);
    return sum;
}

/* The flux that a density of 1 on a node sends outwards by Gauss's law. It is u, but near the axis. */
static double node_volume_of(const Derivation *derivation, int node)
{
    int cells = derivation->axis.cells;
    if (node == 0)
        return 1 / axis_divergence(derivation, true);
    if (node >= min_int(cells, derivation->conserving.width + MAX_ORDER))
        return node;
    memset(derivation->outflow, 0, sizeof(double) * (size_t)(cells + 1));
    derivation->outflow[node] = node;
    integrate_outflow(derivation, -node);
    return -axis_divergence(derivation, false) / axis_divergence(derivation, true);
}

/* Makes every node's charge count in full in the mode 0. What is missing alternates from node to node, so a
 * smooth density is unchanged if it is all put in one place, which near the axis is the axis. */
static Status keep_charge(const Derivation *derivation)
{
    const HankelKernels *kernels = &derivation->kernels;
    int nodes = kernels->columns + kernels->reach + 1;
    OWNED double *volume = NULL;
    TRY(ALLOCATE(volume, nodes));
    for (int i = 0; i < nodes; i++)
        volume[i] = node_volume_of(derivation, i);
    for (int j = 0; j < kernels->columns; j++) {
        double *density = hankel_column(kernels, kernels->charge, j), missing = 1;
        for (int i = max_int(0, j - kernels->reach); i <= j + kernels->reach; i++)
            missing -= volume[i] * density[i];
        double on_axis = hankel_window(kernels, j + 2);
        if (j < kernels->reach)
            density[0] += missing * on_axis / volume[0];
        density[j] += missing * (1 - on_axis) / volume[j];
    }
    return STATUS_OK;
}

/* Adds factor times a column to values on the nodes, with its image in the outer wall. The density is first
 * turned into Q. Returns the sum without that image. */
static double add_column(double *values, const Derivation *derivation, double *kernel, int column,
                         double factor)
{
    const HankelKernels *kernels = &derivation->kernels;
    Axis axis = derivation->axis;
    axis.boundary[LOW] = BOUNDARY_CONDUCTOR;
    double sum = 0;
    for (int i = max_int(1, column - kernels->reach);
         column < kernels->columns && i <= column + kernels->reach + 1; i++) {
        double value =
            factor * hankel_column(kernels, kernel, column)[i] * (kernel == kernels->charge ? i : 1);
        const Image image = axis_image(&axis, i, false, ODD);
        values[image.index] += image.sign * value;
        sum += value;
    }
    return sum;
}

static void set_entry(const Derivation *derivation, OperatorKind kind, int row, int column, double value)
{
    const Banded *matrix = matrix_of(derivation, kind);
    int j = column - row - matrix->first;
    if (j >= 0 && j < matrix->width)
        banded_mode_row(matrix, derivation->mode, row)[j] = value;
}

static void clear_outflow(const Derivation *derivation)
{
    memset(derivation->outflow, 0, sizeof(double) * (size_t)(derivation->axis.cells + 1));
}

/* Of ρ or Jθ. */
static void store_kernel(const Derivation *derivation, OperatorKind kind, double *kernel, int column,
                         int sign)
{
    const Axis *axis = &derivation->axis;
    clear_outflow(derivation);
    add_column(derivation->outflow, derivation, kernel, column, sign);
    for (int i = 1; i < axis->cells; i++)
        set_entry(derivation, kind, i, column,
                  derivation->outflow[i] / axis_slope(axis, i) /
                      (kind == FILTER_NODE ? axis_radius(axis, i) : 1));
}

static double density_on_axis(const Derivation *derivation, int column)
{
    const HankelKernels *kernels = &derivation->kernels;
    return column < min_int(kernels->columns, kernels->reach)
               ? *hankel_column(kernels, kernels->charge, column)
               : 0;
}

/* Finds the outflow that a unit deposit needs, through a half point or around the axis, and returns its sum.
 */
static double find_outflow(const Derivation *derivation, int column, bool radial)
{
    const HankelKernels *kernels = &derivation->kernels;
    double *outflow = derivation->outflow;
    int m = derivation->mode;
    clear_outflow(derivation);
    double sum = add_column(outflow, derivation, kernels->charge, column, radial ? 1 : m);
    if (radial)
        sum += add_column(outflow, derivation, kernels->charge, column + 1, -1);
    return sum +
           add_column(outflow, derivation, radial ? kernels->from_radial : kernels->from_angular, column, -m);
}

/* The modes above 0 have no equation on the axis, so a flux may end there. Further out, the 1e-7 that a
 * column has left over goes around the axis instead. */
static void derive_current(const Derivation *derivation, int column, bool radial)
{
    const HankelKernels *kernels = &derivation->kernels;
    double *kernel = radial ? kernels->from_radial : kernels->from_angular;
    double left = find_outflow(derivation, column, radial);
    if (radial && column + 1 == kernels->columns) /* that is the flux into the wall */
        left = 0;
    if (derivation->mode && column > kernels->reach) {
        hankel_column(kernels, kernel, column)[column] += left / derivation->mode;
        find_outflow(derivation, column, radial);
        left = 0;
    }
    integrate_outflow(derivation, -left);
    if (derivation->mode == 0 && radial) {
        double wanted = density_on_axis(derivation, column) - density_on_axis(derivation, column + 1);
        integrate_outflow(derivation,
                          (wanted - axis_divergence(derivation, false)) / axis_divergence(derivation, true) -
                              left);
    }
    for (int i = 0; i < derivation->axis.cells; i++)
        set_entry(derivation, radial ? FILTER_HALF : FILTER_THETA_TO_R, i, column,
                  derivation->flux[i] / cylinder_metric(&derivation->axis, i, true));
    store_kernel(derivation, radial ? FILTER_R_TO_THETA : TE_FIRST + FILTER_NODE, kernel, column,
                 radial ? -1 : 1);
}

static Stencil conserving_stencil(const Scheme *scheme)
{
    const Stencil identity = stencil_identity(true), difference = scheme_difference(scheme, X, true);
    return stencil_conserving(&identity, &difference);
}

/* The node on the wall has no column, since its image cancels it. */
static Status derive_mode(Operators *operators, const Grid *grid, int mode)
{
    int cells = grid->axis[X].cells;
    SCOPED(derivation_free)
    Derivation derivation = {operators, mode, cylinder_axis_for(&grid->axis[X], mode, 1U << Y),
                             .conserving = conserving_stencil(&operators->scheme)};
    TRY(hankel_create(&derivation.kernels, &operators->scheme, mode, cells));
    TRY(ALLOCATE(derivation.outflow, cells + 1));
    TRY(ALLOCATE(derivation.sum, cells));
    TRY(ALLOCATE(derivation.flux, cells));
    if (mode == 0)
        TRY(keep_charge(&derivation));
    for (int column = 0; column < cells; column++) {
        derive_current(&derivation, column, true);
        derive_current(&derivation, column, false);
        store_kernel(&derivation, FILTER_NODE, derivation.kernels.charge, column, 1);
        if (mode == 0)
            set_entry(&derivation, FILTER_NODE, 0, column, density_on_axis(&derivation, column));
    }
    return STATUS_OK;
}

Status radial_filters_create(Operators *operators, const Grid *grid)
{
    const OperatorKind kinds[] = {FILTER_NODE, FILTER_HALF, TE_FIRST + FILTER_NODE, FILTER_R_TO_THETA,
                                  FILTER_THETA_TO_R};
    int reach = hankel_reach(&operators->scheme) + 1 - conserving_stencil(&operators->scheme).first;
    for (int n = 0; n < LENGTH(kinds); n++)
        TRY(banded_create(&operators->matrix[kinds[n]][X], grid, X, operator_info[kinds[n]].from_half,
                          operator_info[kinds[n]].to_half, -reach, 2 * reach + 1));
    Status status = STATUS_OK;
#pragma omp parallel for schedule(dynamic)
    for (int mode = 0; mode < grid_modes(grid); mode++)
        status_keep(&status, derive_mode(operators, grid, mode));
    for (int n = 0; n < LENGTH(kinds); n++)
        banded_trim(&operators->matrix[kinds[n]][X]);
    return status;
}
