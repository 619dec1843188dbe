/* The arithmetic of one cell in a field update, for every device. */
#pragma once

#include "libcore/base/real.h"

/* What an absorbing layer leaves of a term of the curl. It is also the rate of change of its memory. In a
 * series, `gain` is 1/κ and `loss` is σ. */
INLINE Real absorbed_term(Real term, Real memory, Real gain, Real loss)
{
    return gain * term - loss * memory;
}

/* One stage of a propagator. */
INLINE Real advanced(Real base, Real step, Real rate)
{
    return base + step * rate;
}
