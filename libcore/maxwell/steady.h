/* The field of a charge in steady motion at the velocity β, in any direction:
 *
 *     (∇² - (β·∇)²)·φ = -ρ,    A = β·φ,    E = -∇φ + β·(β·∇φ),    B = curl A.
 *
 * The image in a conductor or a mirror moves with the reflected velocity, so one potential cannot hold both.
 * The potential of the charge alone is therefore split into its even and odd parts about each such wall that
 * it moves towards. Each part lives on the box, with the walls of its own parity, and the mixed derivatives
 * couple them. The part with the true walls is the φ of the charge and its images. */
#pragma once

#include "libcore/maxwell/components.h"
#include "libcore/maxwell/poisson.h"

typedef struct {
    Grid grid;
    const Operators *operators;
    Field charge;    /* for the caller to fill, as deposited on this grid */
    Field potential; /* the caller may set it on the walls behind the layers, which are else grounded */

    Operators own; /* unless the walls are the true ones */
    Calculus calculus;
    Banded to_node[AXES], to_half[AXES]; /* interpolate the mixed derivatives */
    Field electric[AXES], gradient[AXES];
} ParityPart;

typedef struct {
    double velocity[AXES];
    int count;
    ParityPart part[MAX_POTENTIALS]; /* the first has the true walls */
    int flip[AXES];                  /* part n ^ flip[a] has the other parity along a; 0 if there is none */
    bool is_oblique;                 /* it moves along more than one axis of the grid */
    Field spare;
} SteadyMotion;

/* The velocity is in c. The grid and the operators must outlive it, and it must not be moved. */
Status steady_create(SteadyMotion *motion, const Grid *grid, const Operators *operators,
                     const double velocity[AXES]);
void steady_free(SteadyMotion *motion);

/* Adds the fields, once. div B is zero to rounding outside the layers, and div E is within 1e-6 of the peak
 * of the charge less what steady_drop_uniform takes from it. */
Status steady_add_field(const SteadyMotion *motion, const Field field[COMPONENTS]);

/* The axis along which a charge moves if no field can leave sideways, or else AXES. The mean over each plane
 * across it then has the same field at any speed. */
int steady_sheet_axis(const Grid *grid, const double velocity[AXES]);

/* Takes those means from a charge, or else the mean of a box that no field can leave. */
Status steady_drop_uniform(const Field *charge, const Grid *grid, const double velocity[AXES]);
