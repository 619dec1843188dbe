/* Multiplying each plane wave in a pattern by a function of its k⊥², on any grid. The function is summed as a
 * Chebyshev series in the scheme's own Laplacian across z, so stretched axes, mirrors and cylinders need
 * nothing of their own. */
#pragma once

#include "libcore/boost/light.h"

#include <complex.h>

/* Of wave n. It must be smooth. Wave numbers are in the solver's units. */
typedef double complex WaveFactor(const void *context, int n, double across2);

/* Creates the six components of the product. */
Status waves_multiply(Field product[COMPONENTS], const LightWaves *waves, const Operators *operators,
                      WaveFactor *factor, const void *context);
