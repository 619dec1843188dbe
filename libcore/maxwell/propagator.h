/* Advancing the fields over a step. Times are in units of 1/ω. */
#pragma once

#include "libcore/maxwell/curl.h"
#include "libcore/maxwell/spectral.h"

/* The fields that a step works in. They hold nothing between steps. */
enum { PROPAGATOR_SCRATCH = 9 };

typedef struct {
    Maxwell maxwell;
    Method method;
    SourceRule rule;
    double dt;
    double echo;             /* the share of a wave that the walls behind the absorbing layers return */
    Damping *damping;        /* one for a series, and one per stage of a split step */
    Pml partial;             /* of a series */
    Field mixed[COMPONENTS]; /* in a boosted frame */
    Spectral spectral;       /* if it works mode by mode */
} Propagator;

/* Fails, with the reason, if the method does not suit the grid or the scheme. Those must outlive it. */
Status propagator_create(Propagator *propagator, const Grid *grid, const Operators *operators, Method method,
                         SourceRule rule, double dt);
double propagator_bytes(const Grid *grid, const Operators *operators, Method method);
void propagator_free(Propagator *propagator);

/* Advances by dt, driven by the current at the middle of the step, or by none if it is NULL. */
void propagate(const Propagator *propagator, const Field field[COMPONENTS], const Pml *pml,
               const Field *current, const Field scratch[PROPAGATOR_SCRATCH], int64_t step);
