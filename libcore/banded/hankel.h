/* What a round filter makes of a ring of charge or current, in one azimuthal mode of an unbounded cylinder.
 *
 * A filter with the gain F(k) spreads a ring at r' to K_m(r, r') = ∫F(k)·J_m(kr)·J_m(kr')·k dk. The circular
 * components of a current do so with K_(m-1) and K_(m+1). The particles' shape interpolates the kernel
 * between the nodes r', as it does the fields, so the deposit is the transpose of the gather: on the axis
 * too, no plasma oscillation grows. Lengths are in cells. */
#pragma once

#include "libcore/banded/scheme.h"

/* Each has, for every node or half point of the deposit, the values on the nodes around it. */
typedef struct {
    int reach, columns;
    double *charge;       /* the density, from the charge on the nodes */
    double *from_radial;  /* Jθ in sin mθ, from the flux through the half points in cos mθ */
    double *from_angular; /* Jθ, from the charge times its angular velocity on the nodes */
} HankelKernels;

/* How far they reach with a scheme's filter. */
int hankel_reach(const Scheme *scheme);

Status hankel_create(HankelKernels *kernels, const Scheme *scheme, int mode, int columns);
void hankel_free(HankelKernels *kernels);

/* A column, indexed by the node. It has those from `column - reach` to `column + reach + 1`. */
static inline double *hankel_column(const HankelKernels *kernels, double *kernel, int column)
{
    return kernel + (ptrdiff_t)column * (2 * kernels->reach + 2) + kernels->reach - column;
}

/* Falls smoothly from 1 to 0 over the outer part of the reach. */
double hankel_window(const HankelKernels *kernels, double distance);
