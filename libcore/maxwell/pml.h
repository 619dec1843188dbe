/* The absorbing layer: a perfectly matched layer that is integrated with the fields, corners included.
 *
 * In the layers of axis a, each derivative along a is divided by 1 + σ/(∂/∂t). For a term D of the curl that
 * takes one more variable, its memory M:
 *
 *     ∂M/∂t = D - σ·M,    and the field changes by D - σ·M in place of D.
 *
 * This is the uniaxial layer ∂F/∂t = H·F - (σy + σz - σx)·F - (σy - σx)(σz - σx)·P, ∂P/∂t = F - σx·P, written
 * for F - σx·P. Inside the box the two are the same. In this form div E is exact right up to the layer.
 *
 * Along z the current drives M as it drives E. The layer would else remember the polarisation of particles
 * that have gone, and that makes a warm plasma behind a slow window unstable.
 *
 * In a cylinder, (1/r)·∂(r·f)/∂r is damped as one term, and the terms in m/r are not damped. Making the
 * radius complex too would match the curved wall exactly, but on the grid a wave then grows at the layer's
 * edge. */
#pragma once

#include "libcore/maxwell/components.h"

/* memory[c][a] belongs to the derivative along a that drives component c, and has no data where there is
 * none. Along a it holds the points of the low layer and then those of the high one, as far as this rank has
 * them. */
typedef struct {
    Field memory[COMPONENTS][AXES];

    /* The electrostatic field that a run started with, or no data. The layers take a field that is simply
     * there for one that has just been switched on, and would let it drift, so the propagator leaves this
     * part of E out. */
    Field static_field[AXES];
} Pml;

Status pml_create(Pml *pml, const Grid *grid);
Status pml_create_static(Pml *pml, const Grid *grid);
void pml_free(Pml *pml);

/* Of its memory. */
double pml_bytes(const Grid *grid);

/* Follows `field` as the window moves it one cell down z. Call it before the field is shifted. */
void pml_shift(const Pml *pml, const Field field[COMPONENTS], const Grid *grid);

/* σ in units of ω at each point of an axis's layers, weakened if need be to stay under `highest`. Returns the
 * share of a wave's amplitude that comes back from the wall behind the weaker layer. */
double pml_profile(Real *damping, const Grid *grid, int axis, bool half, double highest);
