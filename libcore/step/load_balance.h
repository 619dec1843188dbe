/* Moving the cuts between ranks, by the time that each has taken.
 *
 * Ranks meet after the particles and after each application of H, so a step takes the slowest rank's time for
 * its particles plus the slowest one's for its fields. Cuts that share out the one spoil the other, so
 * several compromises are tried. */
#pragma once

#include "libcore/step/step.h"

/* It starts as zeros. */
typedef struct {
    int64_t steps, next_review;
    double seconds[PHASES]; /* of the simulation, when the last measurement began */
} Balancer;

/* Call it after each step. It does nothing unless ranks share the state on their hosts. */
Status balance_review(Balancer *balancer, Simulation *simulation);
