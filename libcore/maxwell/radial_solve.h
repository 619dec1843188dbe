/* Poisson's equation along the r of a cylinder, with the matrices of the time step and a grounded wall. */
#pragma once

#include "libcore/banded/operators.h"

/* Turns a charge density that has been transformed along z into its potential, in place. `along` has what
 * -∂²/∂z² multiplies each of those waves by, in the solver's units. */
Status radial_solve(const Field *field, const double *along, const Grid *grid, const Operators *operators);
