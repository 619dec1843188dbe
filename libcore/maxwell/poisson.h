/* Poisson's equation, with the derivatives of the time step. Conductors, and those behind layers, are
 * grounded. */
#pragma once

#include "libcore/maxwell/calculus.h"

enum { MAX_POTENTIALS = 1 << AXES };

/* One equation of Poisson's kind, or several that are coupled. Their operator must be symmetric and positive.
 */
typedef struct PoissonSystem {
    int count, max_iterations;
    const Calculus *calculus[MAX_POTENTIALS]; /* each inverse Laplacian serves as a preconditioner */
    Field residual[MAX_POTENTIALS];           /* views of the charges, which are used up */

    /* Finds the charges that have these potentials. */
    void (*apply)(const void *context, const Field *charge, const Field *potential);

    /* Adds factor · potential to the solution. */
    void (*accept)(const void *context, double factor, const Field *potential);
    const void *context;
} PoissonSystem;

/* By preconditioned conjugate gradients, until no more than `tolerance` of a charge is left at any node. */
Status poisson_solve(const PoissonSystem *system, double tolerance);

/* Adds to E the field of `charge` at rest, in that way. `charge` is used up. */
Status poisson_add_field(const Calculus *calculus, const Field electric[AXES], const Field *charge,
                         double tolerance);

/* Subtracts from a field its mean over each plane across `axis`, or over the whole box if that is AXES. */
Status subtract_means(const Field *field, const Grid *grid, int axis);

/* Whether no electric flux can leave the box along an axis. */
bool axis_is_closed(const Axis *axis);
