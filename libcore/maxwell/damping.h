/* How strongly the absorbing layers may damp under each propagator. */
#pragma once

#include "libcore/maxwell/curl.h"
#include "libcore/maxwell/method.h"

/* Creates, on the grid's back end, one for a series or one for each stage of a split step. `echo` gets the
 * share of a wave that the walls behind the layers return. */
Status damping_create(Damping **created, double *echo, const Maxwell *maxwell, Method method, SourceRule rule,
                      double dt);
