#include "libcore/banded/hankel.h"

#include "libcore/base/memory.h"

#include <stdlib.h>

/* Beyond the filter's own reach, a kernel has only a tail at the highest wave number. It is kept for FLAT
 * more cells and then fades over TAPER, which changes the gain of resolved waves by 1e-7. */
enum { FLAT = 2, TAPER = 12 };

/* The stencils on the side of the deposit reach no further. */
enum { MARGIN = MAX_ORDER };

int hankel_reach(const Scheme *scheme)
{
    return filters_stencil(scheme->filters).width / 2 + FLAT + TAPER;
}

double hankel_window(const HankelKernels *kernels, double distance)
{
    double left = fmin(1, fmax(0, (kernels->reach - fabs(distance)) / TAPER));
    return left - (8 * sin(2 * M_PI * left) - sin(4 * M_PI * left)) / (12 * M_PI);
}

typedef struct {
    double place, weight;
} GaussPoint;

/* Point n of the Gauss-Legendre rule on 0 to π, by Newton's method. */
static GaussPoint gauss_point(int n, int count)
{
    double x = cos(M_PI * (n + 0.75) / (count + 0.5)), slope = 1;
    for (int step = 0; step < 4; step++) {
        double legendre = 1, before = 0;
        for (int order = 0; order < count; order++) {
            double next = ((2 * order + 1) * x * legendre - order * before) / (order + 1);
            before = legendre;
            legendre = next;
        }
        slope = count * (x * legendre - before) / (x * x - 1);
        x -= legendre / slope;
    }
    return (GaussPoint){M_PI * (1 + x) / 2, M_PI / ((1 - x * x) * square(slope))};
}

/* J_order(k·r) on `count` nodes or half points, and on MARGIN more beyond the axis. */
static void tabulate(double *values, int order, double k, bool half, int count)
{
    for (int i = 0; i < count; i++)
        values[i] = jn(order, k * (i + 0.5 * half));
    for (int i = 1; i <= MARGIN; i++)
        values[-i] = (order % 2 ? -1 : 1) * values[i - half];
}

/* A stencil's row times the values, and times their radius if `by_radius`. */
static double apply(const Stencil *stencil, const double *values, int row, bool by_radius)
{
    double sum = 0;
    for (int j = 0, column = row + stencil->first; j < stencil->width; j++, column++)
        sum += stencil->weight[j] * values[column] * (by_radius ? column : 1);
    return sum;
}

static void add_to_column(const HankelKernels *kernels, double *kernel, int column, double factor,
                          const double *values)
{
    double *sum = hankel_column(kernels, kernel, column);
    for (int i = max_int(0, column - kernels->reach); i <= column + kernels->reach + 1; i++)
        sum[i] += factor * values[i];
}

static Status integrate(const HankelKernels *kernels, const Scheme *scheme, int mode)
{
    Stencil filter = filters_stencil(scheme->filters), mean = stencil_cell_mean(10), on_nodes;
    TRY(scheme_gather(&on_nodes, scheme, X, 1, false, false));
    Stencil compensation = on_nodes;
    compensation.from_half = compensation.to_half = true;
    const Stencil on_half =
        stencil_product(&mean, &compensation); /* a flux has the shape of one order less */
    int radii = kernels->columns + max_int(kernels->reach + 2, MARGIN + 1);
    int points = 7 * (kernels->columns + kernels->reach) / 4 + 40;
    OWNED double *table = NULL;
    TRY(ALLOCATE(table, 2 * (MARGIN + radii)));
    double *nodes = table + MARGIN, *halves = nodes + radii + MARGIN;
    for (int n = 0; n < points; n++) {
        const GaussPoint k = gauss_point(n, points);
        double weight = k.weight * k.place * stencil_gain(&filter, k.place);
        tabulate(nodes, mode, k.place, false, radii);
        for (int j = 0; j < kernels->columns; j++)
            add_to_column(kernels, kernels->charge, j, weight * apply(&on_nodes, nodes, j, false), nodes);
        for (int side = -1; side <= 1; side += 2) {
            tabulate(nodes, abs(mode + side), k.place, false, radii);
            tabulate(halves, abs(mode + side), k.place, true, radii);
            for (int j = 0; j < kernels->columns; j++) {
                add_to_column(kernels, kernels->from_angular, j,
                              weight / 2 * apply(&on_nodes, nodes, j, true), nodes);
                if (mode)
                    add_to_column(kernels, kernels->from_radial, j,
                                  side * weight / 2 * apply(&on_half, halves, j, false), nodes);
            }
        }
    }
    return STATUS_OK;
}

Status hankel_create(HankelKernels *kernels, const Scheme *scheme, int mode, int columns)
{
    *kernels = (HankelKernels){.reach = hankel_reach(scheme), .columns = columns};
    size_t count = (size_t)columns * (size_t)(2 * kernels->reach + 2);
    TRY(ALLOCATE(kernels->charge, count));
    TRY(ALLOCATE(kernels->from_radial, count));
    TRY(ALLOCATE(kernels->from_angular, count));
    TRY(integrate(kernels, scheme, mode));
    for (int j = 0; j < columns; j++)
        for (int i = j - kernels->reach; i <= j + kernels->reach + 1; i++) {
            double window = hankel_window(kernels, i - j);
            hankel_column(kernels, kernels->charge, j)[i] *= window;
            hankel_column(kernels, kernels->from_angular, j)[i] *= i ? window : 0;
            hankel_column(kernels, kernels->from_radial, j)[i] *= i ? hankel_window(kernels, i - j - 0.5) : 0;
        }
    return STATUS_OK;
}

void hankel_free(HankelKernels *kernels)
{
    free(kernels->charge);
    free(kernels->from_radial);
    free(kernels->from_angular);
}
