/* Poisson's equation, with the derivatives of the time step. Conductors, and those behind layers, are
 * grounded. */
#pragma once

#include "libcore/maxwell/calculus.h"

/* Adds to E the field of `charge`, at rest or contracted as the calculus says, by preconditioned conjugate
 * gradients, until no more than `tolerance` of it is left at any node. `charge` is used up. */
Status poisson_add_field(const Calculus *calculus, const Field electric[AXES], const Field *charge,
                         double tolerance);
