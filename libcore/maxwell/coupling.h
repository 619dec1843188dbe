/* Between Yee's lattice and the particles. `scratch` is two fields. */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/maxwell/components.h"

/* The fields as the particles are to feel them: on the nodes, compensated, with their halos filled. */
void fields_to_nodes(const Field nodes[COMPONENTS], const Field field[COMPONENTS], const Grid *grid,
                     const Operators *operators, const Field *scratch);

/* Turns a deposited charge density or Cartesian component of the current into the source that the fields see.
 */
void source_filter(const Field *source, const Grid *grid, const Operators *operators, const Field *scratch);

/* The same for all three components of a current. It takes three fields of scratch. */
void current_filter(const Field current[AXES], const Grid *grid, const Operators *operators,
                    const Field *scratch);
