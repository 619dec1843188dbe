/* Summing the modes of a cylinder on the nodes of grid_as_cartesian. Beyond its radius the sums are 0. */
#pragma once

#include "libcore/grid/range.h"
#include "libcore/maxwell/components.h"

/* Each creates a block of the nodes in `range` that this rank holds, from values on the cylinder's nodes. A
 * Cartesian component needs only those that it is made of. */
Status mode_sum_component(Field *block, const Field nodes[COMPONENTS], int component, const Grid *cylinder,
                          const NodeRange *range);
Status mode_sum_density(Field *block, const Field *density, const Grid *cylinder, const NodeRange *range);
