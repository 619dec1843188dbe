/* Rings of particles around the axis of a cylinder. Lengths are in unstretched cells. */
#pragma once

#include "libcore/base/status.h"

/* What a uniform plasma deposits on a node: ∫S(r - node)·|r| dr, and half of that on the axis. */
double shape_volume(int shape, int node);

typedef struct {
    double radius, area; /* the area is ∫r dr */
} Ring;

/* The rings of the first cells are adjusted, unless they are so many that it makes no difference. */
enum { ADJUSTED_CELLS = 3, MAX_ADJUSTED_RINGS = 8 * ADJUSTED_CELLS };

/* A lattice along r, whose deposit is that of a uniform plasma right up to the axis. */
typedef struct {
    int per_cell, shape, adjusted;
    Ring ring[MAX_ADJUSTED_RINGS];
} RingLattice;

Status ring_lattice_create(RingLattice *lattice, int per_cell, int shape);

/* Counted from the axis. */
Ring ring_lattice_at(const RingLattice *lattice, long long number);
