/* The background and the field of a mixture's new particles.
 *
 * The charges that cancel in a cell lie at different places. They get the field that they would have made by
 * moving there from the middle of the cell, where they cancel exactly. That meets Gauss's law with no
 * solver, and leaves no field outside the plasma. */
#pragma once

#include "libcore/state/state.h"

typedef struct {
    State *state;
    int corner[AXES]; /* the point of this rank at which the blocks start */
    Field background; /* blocks on the host, which cover the halos */
    Field
        flux[AXES]; /* the charge that has crossed each half point; no data along an axis that is left out */
    double node_zero[AXES]; /* this rank's first node, in cells from zero */
} Polarisation;

/* For particles from `from` to `to` along z, in cells from zero. */
Status polarisation_create(Polarisation *polarisation, State *state, double from, double to, bool along_z);
void polarisation_free(Polarisation *polarisation);

/* For one particle, adds the charge `fixed` to the background, and the field of the charge `moved`. Both are
 * in e·nc. Threads may do so at once in tiles that do not touch. */
void polarisation_add(const Polarisation *polarisation, const double position[AXES],
                      const double middle[AXES], double fixed, double moved);

/* Adds it all to the state, whose background is then to be folded. All ranks call it. */
Status polarisation_apply(const Polarisation *polarisation, const Operators *operators);
