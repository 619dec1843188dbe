/* Matrices by name, for looking at: those of a state, and the others of the paper. */
#pragma once

#include "libcore/banded/operators.h"

/* A matrix that is not prepared for the kernels. */
typedef struct {
    Banded matrix;
    int derivatives; /* its unit is one over this power of the spacing */
} Exhibit;

/* `name` ends with its axis. With a `fold`, the matrix is made afresh with that in place of the grid's walls.
 */
Status exhibit_create(Exhibit *exhibit, const char *name, const Parity *fold, const Grid *grid,
                      const Operators *operators);
void exhibit_free(Exhibit *exhibit);
