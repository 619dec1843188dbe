/* The matrices that turn a deposit in a cylinder into the sources of the fields.
 *
 * Particles deposit as on a plane: their charge on the nodes, its flux through the half points of r, and its
 * flux around the axis. The kernels of hankel.h make ρ and Jθ of those, and so filter them, undo the shape
 * and divide by the volume at once. Jr then follows from the continuity equation, which keeps Gauss's law
 * exact. */
#pragma once

#include "libcore/banded/operators.h"

/* The differences along r must have been made. The matrices are not prepared. */
Status radial_filters_create(Operators *operators, const Grid *grid);
