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

Stencil stencil_identity(bool half);

/* The staggered first derivative of an even order: onto the half points, or onto the nodes. */
Stencil stencil_difference(int order, bool to_half);

/* Lagrange interpolation of an even order to the points midway. */
Stencil stencil_midpoint(int order, bool to_half);

/* The centred first or second derivative of an even order, which stays on the nodes. */
Stencil stencil_on_nodes(int order, int derivative);

/* The mean over a cell, to an even order. That of order 10 is the paper's div-10. */
Stencil stencil_cell_mean(int order);

/* Applies b, and then a. */
Stencil stencil_product(const Stencil *a, const Stencil *b);

/* Q, on the half points: a staggered difference is the two-point one times it. */
Stencil stencil_difference_factor(const Stencil *difference);

/* filter · Q⁻¹ on the half points, to round-off. It turns Esirkepov's current into one that meets the
 * continuity equation of this difference exactly. */
Stencil stencil_conserving(const Stencil *filter, const Stencil *difference);

/* How far, in cells, weight j lies above the output. */
double stencil_offset(const Stencil *stencil, int j);

/* What a symmetric stencil multiplies a wave by; k is in radians per cell. */
double stencil_gain(const Stencil *stencil, double k);

/* The wave number that a difference takes k for, and its derivative. One without weights is exact. */
double stencil_wave_number(const Stencil *difference, double k);
double stencil_group_velocity(const Stencil *difference, double k);
