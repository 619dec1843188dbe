/* Fields as sums of the grid's own modes, by FFTW: sines and cosines between walls, and Hartley's functions
 * on a periodic axis. They are numbered and signed such that every derivative is a plain factor: the one onto
 * the half points multiplies a mode by its wave number, and the one onto the nodes by minus that. */
#pragma once

#include "libcore/banded/scheme.h"
#include "libcore/grid/field.h"

#include <fftw3.h>

enum { STAGGERINGS = 1 << AXES };

typedef struct {
    const Grid *grid;
    int size[AXES];
    size_t count;
    double *k[AXES];    /* radians per cell */
    double *seen[AXES]; /* what the scheme's derivative takes it for, in the solver's units */
    double *turn[AXES]; /* on a periodic axis: the cosine and sine of k/2 */
    double norm;
    fftw_plan forward[STAGGERINGS], backward[STAGGERINGS];
} Modes;

/* The points of an axis that are free, and the modes that they give. */
typedef struct {
    int first_point, first_mode, count;
    fftw_r2r_kind forward, backward;
} Span;

Span span_of(const Axis *axis, bool half);

/* Stretching is ignored, and an absorbing end counts as the conductor behind it. The grid must outlive it. */
Status modes_create(Modes *modes, const Grid *grid, const Scheme *scheme);
void modes_free(Modes *modes);

/* `amplitude` has `count` values, with z fastest. Threads may transform different fields at once. */
void modes_analyse(const Modes *modes, double *amplitude, const Field *field);

/* The reverse, which uses up the amplitudes. Points that vanish on a wall are left alone. */
void modes_synthesise(const Modes *modes, const Field *field, double *amplitude);
