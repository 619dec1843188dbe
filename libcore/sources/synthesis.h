/* Summing plane waves on the points of a field. Values are in the solver's units. */
#pragma once

#include "libcore/sources/waves.h"

/* Adds one component to its field. */
Status waves_add(const Field *field, const Waves *waves, WaveFinder finder, int component);

/* Sums only across z, on the points of `plane`. Each row of `terms` gets the real and the imaginary part for
 * every mode along z that is lit. */
Status waves_sum_across(const Field *terms, const Field *plane, const Waves *waves, WaveFinder finder,
                        int component);
