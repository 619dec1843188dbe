/* How far a run may be boosted. */
#pragma once

#include "libcore/boost/light.h"

typedef struct {
    double gamma;       /* the largest that gives results to a few percent; infinite if nothing limits it */
    const char *reason; /* what limits it, for a message */
} BoostLimit;

/* For a run of `duration` (s) from a state in the laboratory frame. */
Status boost_limit(BoostLimit *limit, const State *state, const Light *light, double duration);
