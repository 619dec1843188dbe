/* Summing plane waves in the modes of a cylinder, by exp(i·k·r·cos(θ - φ)) = Σ iⁿ·Jn(kr)·exp(i·n·(θ - φ)).
 * The waves with the same transverse |k| make up a shell, and share their Bessel functions. */
#pragma once

#include "libcore/lasers/wave_sum.h"

typedef struct {
    const WaveSum *sum;
    int shells, orders, radii;
    double **values; /* by shell, once it is needed: [order][radius], with the radii in half cells */
} BesselTable;

Status bessel_table_create(BesselTable *table, const WaveSum *sum);
void bessel_table_free(BesselTable *table);

/* Sums the waves of one kz into rows[c][point · stride + index], for each component that is wanted. The
 * longitudinal ones are those that make the grid's own divergence vanish. Threads may call it at once. */
Status bessel_sum(double complex *const rows[MAX_WAVE_COMPONENTS], int index, int stride,
                  const BesselTable *table, const WaveList *list);
