/* Summing plane waves on the points of fields. Each wave is found once, for all components and the energy. */
#pragma once

#include "libcore/lasers/wave_sum.h"

/* Adds the waves to the fields. */
Status waves_add(WaveSum *sum);

/* Sums only across z, for fields that are one point thick. The row that starts at each point gets the real
 * and the imaginary part for every mode along z that is lit. */
Status waves_sum_across(WaveSum *sum);
