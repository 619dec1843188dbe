/* The propagator: the Taylor series of exp(dt·H). Times are in units of 1/ω. */
#pragma once

#include "libcore/maxwell/curl.h"

/* The fields that a step works in. They hold nothing between steps. */
enum { TAYLOR_SCRATCH = 9 };

typedef struct {
    Maxwell maxwell;
    int order;
    double dt;
    double echo; /* the share of a wave that the walls behind the absorbing layers return */
    Absorber partial;
} Taylor;

/* The largest dt·‖H‖ at which no wave grows. The order is a multiple of 4; others grow at far smaller steps.
 */
double taylor_limit(int order);

/* The grid and the operators must outlive it. */
Status taylor_create(Taylor *taylor, const Grid *grid, const Operators *operators, int order, double dt);
void taylor_free(Taylor *taylor);

/* Advances by dt, driven by the current at the middle of the step, or by none if it is NULL. */
void taylor_propagate(const Taylor *taylor, const Field field[COMPONENTS], const Absorber *absorber,
                      const Field *current, const Field scratch[TAYLOR_SCRATCH]);
