/* The absorbing layer: a perfectly matched layer that is integrated with the fields, corners included.
 *
 * In the layers of axis a, each derivative along a is divided by s = κ·(1 + σ/(∂/∂t)). For a term D of the
 * curl that takes one more variable, its memory M:
 *
 *     ∂M/∂t = D/κ - σ·M,    and the field changes by D/κ - σ·M in place of D.
 *
 * A wave is damped by κ·σ, but only σ limits the time step. That lets the layers at the sides be strong
 * enough for grazing light. Along z, κ is 1.
 *
 * With κ = 1 this is the uniaxial layer ∂F/∂t = H·F - (σy + σz - σx)·F - (σy - σx)(σz - σx)·P, with
 * ∂P/∂t = F - σx·P, written for F - σx·P. Inside the box the two are the same. In this form div E is exact
 * right up to the layer.
 *
 * Along z the current drives M as it drives E. The layer would else remember the polarisation of particles
 * that have gone, and that makes a warm plasma behind a slow window unstable.
 *
 * A curved wall returns 1/(4·k·r) of a wave with the radial wave number k, which is some percent of grazing
 * light, unless the radius is stretched too, to R. So in a cylinder s stretches the area, R² = ∫s·d(r²), and
 * the layer holds the transverse fields times R/r. With S = s·r²/R², that leaves the curl as it is, but for:
 *
 *     Eθ and Bθ:  the derivative along r is divided by S;
 *     Ez and Bz:  the derivative along r is divided by s, and the term in m/r is multiplied by S/s.
 *
 * S is given the same form as s, with the κ and σ that make it exact at the laser's frequency. The exact S
 * lets slow waves grow on the grid. So does leaving out the factor S/s, which keeps TE and TM waves apart.
 * That factor needs no memory of its own, since it decays with the σ of s. */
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

/* σ is in units of ω. */
typedef struct {
    double kappa, sigma;
} Absorption;

/* What the derivatives that drive the transverse components and those along z are divided by. They differ
 * only in a cylinder, where they are S and s. */
typedef struct {
    Absorption transverse, axial;
} LayerPoint;

/* Fills in each point of an axis's layers, with σ under `highest`. Returns the share of a wave's amplitude
 * that comes back from the wall behind the weaker layer, if it comes head on. */
double pml_profile(LayerPoint *points, const Grid *grid, int axis, bool half, double highest);
