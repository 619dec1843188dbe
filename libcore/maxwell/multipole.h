/* Open space for Poisson's equation.
 *
 * A charge less its multipoles has no potential far away, so grounded walls suit it. That of the multipoles
 * is known. The two add up to the solution whose walls are at the multipoles' potential, and that is how it
 * is found here. */
#pragma once

#include "libcore/banded/operators.h"

/* Whether the box is Cartesian, and has absorbing walls, and no axis with two hard ones, whose images would
 * never end. */
bool grid_is_open(const Grid *grid);

/* Adds to E the step from zero to that potential, at the walls behind the layers. A grounded solution for the
 * charge that is then unaccounted for completes it. */
void multipole_lift(const Field electric[AXES], const Field *charge, const Grid *grid,
                    const Operators *operators);
