/* Undoing the smoothing of the particle shape.
 *
 * A B-spline of order n multiplies a wave by T(k) = sinc(k/2)^(n+1), in the gather and again in the deposit.
 * The cure is G(k) = 1 + (1/T - 1)·R(k), where R is 1 up to half the grid's highest wave number and falls as
 * cos² to 0 at it, so that noise is not amplified too. */
#pragma once

#include "libcore/banded/stencil.h"
#include "libcore/base/status.h"

/* A stencil with gain G, for a shape on cells that are `refinement` times finer. Below half the highest wave
 * number all staggerings agree to better than 1e-4, or E and v×B would not cancel on a fast electron. */
Status compensation_stencil(Stencil *stencil, int shape, int refinement, bool from_half, bool to_half);
