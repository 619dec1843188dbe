/* How the species of a mixture cancel in a cell. What cancels needs no background. */
#pragma once

#include "libcore/loading/sampler.h"

/* Takes the samplers of a mixture, all filled with one cell. A species that cancels earlier ones has its
 * weights scaled, by as much as its lattice and theirs err differently, so that a neutral cell is exactly so.
 * `kept` is the fraction of each species' charge that needs a background, and `kept_before` what it was
 * without the last species. */
void neutralise_cell(double *kept, double *kept_before, Sampler *samplers, int count);
