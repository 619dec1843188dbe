/* Gauss's law at the front of a moving window.
 *
 * The nodes that the window takes in have been in the absorbing layer and near its wall, where the law does
 * not hold. Left so, each would keep a false charge, of about 1e-4 of a warm plasma's. As a plane of nodes
 * comes in, its residual is therefore passed on to the next, through Ez, which changes div E on no other
 * node. */
#pragma once

#include "libcore/state/state.h"

typedef struct {
    const State *state;
    Grid plane;      /* the state's grid, one node thick */
    int first, last; /* the nodes along z that are mended in turn */
    Stencil stencil; /* Q⁻¹, which suits a flux through one half point to the state's difference */
    Field residual, electric, scratch[2];
} GaussCorrection;

/* The state must outlive it. */
Status gauss_correction_create(GaussCorrection *correction, const State *state);
void gauss_correction_free(GaussCorrection *correction);

/* Call it after each shift of the grid. */
void gauss_correction_apply(const GaussCorrection *correction);
