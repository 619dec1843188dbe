/* The arithmetic of one cell in a field update, for every device. */
#pragma once

#include "libcore/base/real.h"

/* What an absorbing layer leaves of a term of the curl. It is also the rate of change of its memory. */
INLINE Real absorbed_term(Real term, Real damping, Real memory)
{
    return term - damping * memory;
}

/* One stage of a propagator. */
INLINE Real advanced(Real base, Real step, Real rate)
{
    return base + step * rate;
}
