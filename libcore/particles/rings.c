#include "libcore/particles/rings.h"

#include "libcore/particles/shape.h"

#include <lapacke.h>

/* The B-spline, in double precision whatever that of the run is. */
static double spline(int shape, double distance)
{
    double sum = 0, factor = 1, inside = 0.5 * (shape + 1) - fabs(distance);
    for (int n = 2; n <= shape; n++)
        factor /= n;
    for (int n = 0; n < inside; n++) {
        sum += factor * pow(inside - n, shape);
        factor *= -(shape + 1.0 - n) / (n + 1);
    }
    return sum;
}

/* With the part that lies beyond the axis. */
static double share_of(int shape, int node, double radius)
{
    return spline(shape, radius - node) + (node ? spline(shape, radius + node) : 0);
}

double shape_volume(int shape, int node)
{
    if (2 * node > shape)
        return node;
    /* Three Gauss points in each half of a cell are exact. */
    double sum = 0;
    for (int half = 0; half < 2 * (MAX_SHAPE + 1); half++)
        for (int n = -1; n <= 1; n++) {
            double radius = (half + 0.5 + n * sqrt(0.15)) / 2;
            sum += (n ? 5.0 : 8.0) / 36 * radius * share_of(shape, node, radius);
        }
    return sum;
}

/* At the middles of their annuli, the rings would make a line charge too much. A linear shape is exact with
 * their centroids, and a smoother one needs half that shift. */
Ring ring_lattice_at(const RingLattice *lattice, long long number)
{
    if (number < lattice->adjusted)
        return lattice->ring[number];
    double middle = (double)number + 0.5;
    double radius = lattice->shape == 1 ? middle + 1 / (12 * middle) : sqrt(square(middle) + 1.0 / 12);
    return (Ring){radius / lattice->per_cell, middle / square(lattice->per_cell)};
}

enum { NODES = ADJUSTED_CELLS + MAX_SHAPE / 2 };

/* A step of Newton's method, which changes the radii as little as it can. The areas stay, so that each cell
 * keeps its true charge. */
static Status improve(RingLattice *lattice)
{
    int shape = lattice->shape;
    const double nudge = 1e-4, worthless = 1e-4;
    double slope[MAX_ADJUSTED_RINGS][NODES], change[MAX_ADJUSTED_RINGS] = {0}, singular[NODES];
    for (int node = 0; node < NODES; node++) {
        change[node] = shape_volume(shape, node);
        for (int n = 0; n < (NODES + MAX_SHAPE) * lattice->per_cell; n++) {
            const Ring ring = ring_lattice_at(lattice, n);
            change[node] -= ring.area * share_of(shape, node, ring.radius);
            if (n < lattice->adjusted)
                slope[n][node] =
                    ring.area / (2 * nudge) *
                    (share_of(shape, node, ring.radius + nudge) - share_of(shape, node, ring.radius - nudge));
        }
    }
    lapack_int rank;
    REQUIRE(LAPACKE_dgelss(LAPACK_COL_MAJOR, NODES, lattice->adjusted, 1, slope[0], NODES, change,
                           MAX_ADJUSTED_RINGS, singular, worthless, &rank) == 0,
            "the fit of the rings around the axis failed");
    for (int n = 0; n < lattice->adjusted; n++)
        lattice->ring[n].radius += change[n];
    return STATUS_OK;
}

Status ring_lattice_create(RingLattice *lattice, int per_cell, int shape)
{
    *lattice = (RingLattice){.per_cell = per_cell, .shape = shape};
    if (shape < 2 || per_cell > MAX_ADJUSTED_RINGS / ADJUSTED_CELLS)
        return STATUS_OK;
    for (int n = 0; n < ADJUSTED_CELLS * per_cell; n++)
        lattice->ring[n] = ring_lattice_at(lattice, n);
    lattice->adjusted = ADJUSTED_CELLS * per_cell;
    for (int step = 0; step < 4; step++)
        TRY(improve(lattice));
    return STATUS_OK;
}
