/* Advancing the fields mode by mode: by a Taylor series with exact derivatives, or by the exact exponential.
 */
#pragma once

#include "libcore/maxwell/components.h"
#include "libcore/maxwell/method.h"
#include "libcore/maxwell/modes.h"

typedef struct {
    Modes modes;
    double *amplitude[COMPONENTS + AXES]; /* of the fields, and then of the current */
    double *correction[AXES];             /* of the current along each axis, for continuity */
    Method method;
    SourceRule rule;
    double dt;
} Spectral;

/* The grid must outlive it. */
Status spectral_create(Spectral *spectral, const Grid *grid, const Scheme *scheme, Method method,
                       SourceRule rule, double dt);
double spectral_bytes(const Grid *grid);
void spectral_free(Spectral *spectral);

void spectral_propagate(const Spectral *spectral, const Field field[COMPONENTS], const Field *current,
                        int64_t step);
