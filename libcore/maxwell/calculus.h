/* Single derivatives and the inverse Laplacian, outside the time loop, for banded and spectral schemes alike.
 */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/maxwell/modes.h"

typedef struct {
    const Grid *grid;
    const Operators *operators;
    Field scratch;
    Grid line;   /* the z axis of a cylinder, which alone has such modes */
    Modes modes; /* with `amplitude`, only if it is needed */
    double *amplitude;
    double weight[AXES]; /* of each second derivative in the Laplacian: 1 - β² for a moving charge, else 1 */
} Calculus;

/* The arguments must outlive it, and it must not be moved. */
Status calculus_create(Calculus *calculus, const Grid *grid, const Operators *operators, bool with_inverse);
void calculus_free(Calculus *calculus);

/* to += factor · ∂from/∂a, in the solver's units. In a cylinder it is the term that operators_difference
 * gives. */
void derivative_add(const Calculus *calculus, const Field *to, double factor, const Field *from, int a);

/* charge -= div E, which leaves what Gauss's law misses. */
void divergence_subtract(const Calculus *calculus, const Field *charge, const Field electric[AXES]);

/* Turns a charge density into its potential, in place. It is exact for the scheme's matrices on a uniform
 * grid, and in any cylinder. */
Status inverse_laplacian(const Calculus *calculus, const Field *field);
