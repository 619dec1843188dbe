/* Dispersion-enhanced differences (Majorosi, Hafz and Lécz): a mixture of the orders n, n - 2, ..., n - 2E,
 * which is as wide as order n but keeps the group velocity right up to shorter waves. */
#pragma once

#include "libcore/banded/stencil.h"

enum { MAX_ENHANCE = 5 };

/* The shares of the orders n, n - 2, ..., n - 2E + 2. The order n - 2E, which must be 2 or more, has the
 * rest. */
void enhance_coefficients(double share[MAX_ENHANCE], int order, int enhance);

/* With an `enhance` of 0, the plain difference. */
Stencil stencil_enhanced(int order, int enhance, bool to_half);
