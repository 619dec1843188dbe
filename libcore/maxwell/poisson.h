/* Gauss's law and Poisson's equation, with the differences of the time step and grounded walls. */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/maxwell/components.h"

/* charge -= div E, which leaves what Gauss's law misses. */
void divergence_subtract(const Field *charge, const Field electric[AXES], const Grid *grid,
                         const Operators *operators, const Field *scratch);

/* Adds to E the electrostatic field of `charge`, by preconditioned conjugate gradients, until no more than
 * `tolerance` of it is left at any node. `charge` is used up. */
Status poisson_add_field(const Field electric[AXES], const Field *charge, double tolerance, const Grid *grid,
                         const Operators *operators);
