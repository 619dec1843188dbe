/* The row of a banded matrix far from any wall, in units of one cell. */
#pragma once

#include <stdbool.h>

enum { MAX_ORDER = 40, MAX_STENCIL = 160 };

/* out[i] = Σ weight[j] · in[i + first + j] */
typedef struct {
    bool from_half, to_half; /* where the input and the output lie */
    int first, width;
    double weight[MAX_STENCIL];
} Stencil;

/* Weights of zero, laid symmetrically about the output. `width` is even if it changes the staggering. */
Stencil stencil_centred(int width, bool from_half, bool to_half);

Stencil stencil_identity(void);

/* The staggered first derivative of an even order: onto the half points, or onto the nodes. */
Stencil stencil_difference(int order, bool to_half);

/* Lagrange interpolation of an even order to the points midway. */
Stencil stencil_midpoint(int order, bool to_half);

/* Applies two stencils that keep the staggering one after the other. */
Stencil stencil_product(const Stencil *a, const Stencil *b);

/* filter · Q⁻¹ on the half points, to round-off, where Q is the factor of the difference of this order
 * beside the two-point one. It turns Esirkepov's current into one that meets the continuity equation of the
 * high-order difference exactly. */
Stencil stencil_conserving(const Stencil *filter, int order);

/* How far, in cells, weight j lies above the output. */
double stencil_offset(const Stencil *stencil, int j);

/* What a symmetric stencil multiplies a wave by; k is in radians per cell. */
double stencil_gain(const Stencil *stencil, double k);

/* The wave number that a difference takes k for. */
double stencil_wave_number(const Stencil *difference, double k);
