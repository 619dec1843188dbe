/* Open space around a cylinder: the potential on the walls behind its layers, summed over rings of charge. */
#pragma once

#include "libcore/grid/field.h"

/* Whether all its walls absorb. */
bool cylinder_is_open(const Grid *grid);

/* Sets `potential` on those walls, for a charge density that moves along z at `speed` (in c). All ranks call
 * it. */
Status ring_potential_set_walls(const Field *potential, const Field *charge, const Grid *grid, double speed);
