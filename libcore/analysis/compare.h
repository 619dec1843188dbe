/* How far two states are apart, variable by variable. */
#pragma once

#include "libcore/state/state.h"

/* Hears of each variable, named `owner`_`name` if it has an owner. The difference is the largest one over the
 * size of its kind of quantity, or infinite if the two cannot be matched at all. */
typedef struct {
    void (*report)(void *context, const char *owner, const char *name, double difference);
    void *context;
} Comparison;

/* Particles are matched by their ids, so their order does not count. */
Status compare_states(const Comparison *comparison, const State *a, const State *b);
