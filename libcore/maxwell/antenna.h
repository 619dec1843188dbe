/* An antenna: a sheet across z that adds a pulse to the fields, a step at a time.
 *
 * With a bump q(z) and a pattern P(x, y, t) across z, it adds P·∂q/∂z to the transverse E or B, and -q·div P
 * to the longitudinal one, so no divergence changes. Each plane wave has its own E and B in the patterns, so
 * it leaves on one side only.
 *
 * The field inside the sheet has a part of about q/(kz·∫q dz) times the pulse's. So the bump is a wavelength
 * wide, however fine the grid is: the field then rises smoothly from zero to that of the pulse, and electrons
 * cross it without a kick.
 *
 * In a boosted frame the sheet may move, and a wave may go across the grid, which ∂q/∂z does not drive. So
 * the antenna also adds q·curl(A ẑ), for a pattern A that lies where Bz does, or Ez if it is added to B. */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/maxwell/components.h"

enum { MIN_ANTENNA_REACH = 4, MAX_ANTENNAS = 64, MAX_FREQUENCIES = 1 << 20 };

/* Times are in s. */
typedef struct {
    int64_t node; /* along z, counted from the grid's origin */
    double offset,
        speed; /* a moving one is so many cells past that at the epoch, and goes so many in a second */
    int reach; /* cells that the bump extends to either side of it */
    double start, end;      /* it is silent outside these */
    double middle, tail;    /* half of the energy has left by then, and 99.99% */
    double epoch;           /* when all phases are 0 */
    double lowest, spacing; /* of the frequencies, in rad/s */
    int frequencies;

    /* The patterns of Ex, Ey, Bx and By, and in a boosted frame those of A. In place of z, they have the
     * factors on the cosine and the sine of each frequency. */
    Field term[COMPONENTS];
} Antenna;

/* Loops over the patterns that an antenna has on a grid. */
#define FOR_EACH_PATTERN(c, grid)            \
    for (int c = 0; (c) < COMPONENTS; (c)++) \
        if ((c) % AXES != Z || grid_is_boosted(grid))

/* For an antenna whose number of frequencies is set. */
Status antenna_allocate(Antenna *antenna, const Grid *grid);
void antenna_free(Antenna *antenna);

/* What the bump multiplies a wave of k radians per cell by, if it lies on the nodes or on the half points. */
double antenna_gain(int reach, double k, bool half);

/* What emitting takes. */
typedef struct {
    const Grid *grid;
    const Operators *operators;
    Grid plane;
    Field pattern[Z], slope, convergence;
} Emitter;

/* The arguments must outlive it. */
Status emitter_create(Emitter *emitter, const Grid *grid, const Operators *operators);
void emitter_free(Emitter *emitter);

/* Adds to the fields what an antenna has emitted in the step `dt` that has brought them to `time`. */
Status antenna_emit(const Field field[COMPONENTS], const Antenna *antenna, const Emitter *emitter,
                    double time, double dt);
