/* Plane waves that are to be summed on the points of fields. */
#pragma once

#include "libcore/lasers/waves.h"

enum { MAX_WAVE_VECTORS = 4, MAX_WAVE_COMPONENTS = MAX_WAVE_VECTORS * AXES };

typedef struct {
    const Waves *waves;

    /* Gives the vectors of a mode at the origin, such as E and c·B, in V/m. Returns false if it is dark. */
    bool (*find)(double complex *components, const void *context, const int mode[AXES]);
    const void *context;
    int vectors;

    /* Where each component goes, in the solver's units; NULL if it is not wanted. */
    const Grid *grid;
    const Operators *operators;
    const Field *field[MAX_WAVE_COMPONENTS];

    /* A result: the mean square of each vector over the period, in V²/m². */
    double mean_square[MAX_WAVE_VECTORS];
} WaveSum;

/* The waves of one kz that are not dark. */
typedef struct {
    int count, capacity;
    struct Wave {
        int mode[AXES];
        double complex component[MAX_WAVE_COMPONENTS];
    } * wave;
} WaveList;

/* In m: where the grid's first point of a field would lie without stretching. */
static inline double lattice_start(const Field *field, const Grid *grid, int a)
{
    const Axis *axis = &grid->axis[a];
    return (axis->origin + (double)axis->shift + 0.5 * is_half(field->stagger, a)) * axis->spacing;
}
