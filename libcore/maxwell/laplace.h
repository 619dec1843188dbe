/* The inverse of -∇² by fast transforms: sines between walls, Fourier modes on periodic axes. It is exact for
 * the matrices of a scheme, and close for edited ones. */
#pragma once

#include "libcore/banded/operators.h"

#include <fftw3.h>

typedef struct {
    int size[AXES], first[AXES]; /* the nodes that are not on a wall */
    double *eigenvalue[AXES];
    double norm;
    double *values;
    fftw_plan transform;
} InverseLaplacian;

Status inverse_laplacian_create(InverseLaplacian *inverse, const Grid *grid, const Scheme *scheme);
void inverse_laplacian_free(InverseLaplacian *inverse);

/* Sets the potential of a charge density. Both lie on the nodes, and the walls are left alone. */
void inverse_laplacian_apply(const InverseLaplacian *inverse, const Field *potential, const Field *charge);
