/* Eθ and Br on the axis of a cylinder.
 *
 * Their own equations would make a wave that never diffracts, and that gathers the errors of all others. But
 * a transverse field has one value on the axis, so there they are Er and Bθ, turned by a quarter. */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/maxwell/components.h"

/* Call it after any change of the fields. It does nothing on a Cartesian grid. */
void axis_values_update(const Field field[COMPONENTS], const Grid *grid, const Operators *operators);
