/* The matrices along the r of a cylinder.
 *
 * They are the Cartesian stencils, folded through the axis by the parity of each mode. (1/r)·∂(r·f)/∂r is the
 * difference of r·f over r, so the divergence of a curl vanishes exactly. On the axis, only Ez of the mode 0
 * has an equation, which is the limit of that; Eθ and Br follow from Er and Bθ there, and drive nothing. */
#pragma once

#include "libcore/banded/operators.h"

/* Makes them all, for the scheme that `operators` has. */
Status radial_matrices_create(Operators *operators, const Grid *grid);
