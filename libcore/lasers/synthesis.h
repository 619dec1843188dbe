/* Summing plane waves on the points of fields. Each wave is found once, for all components and the energy. */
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
    const Field *field[MAX_WAVE_COMPONENTS];

    /* A result: the mean square of each vector over the period, in V²/m². */
    double mean_square[MAX_WAVE_VECTORS];
} WaveSum;

/* Adds the waves to the fields. */
Status waves_add(WaveSum *sum);

/* Sums only across z, for fields that are one point thick. The row that starts at each point gets the real
 * and the imaginary part for every mode along z that is lit. */
Status waves_sum_across(WaveSum *sum);
