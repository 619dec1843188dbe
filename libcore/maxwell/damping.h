/* How strongly the absorbing layers may damp under each propagator. */
#pragma once

#include "libcore/maxwell/propagator.h"

/* Gives a propagator that works on the grid its `damping`, its `echo` and the memory of its partial sums. */
Status damping_prepare(Propagator *propagator);
