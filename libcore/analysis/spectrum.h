/* Spectra of fields in wave number, and of particles in energy. */
#pragma once

#include "libcore/analysis/section.h"

/* Wave numbers are harmonics k/k0: from 0 up along z, and centred on 0 across it. Summed over all bins and
 * multiplied by their size, the intensity gives the mean square of the section. */
Status wave_spectrum(Section *spectrum, const Section *section, double wavelength);

/* The highest kinetic energy of a species in J, or 0. */
double highest_energy(const Species *species, const Grid *grid);

/* Adds real particles per J to `bins` equal bins of kinetic energy from `low` to `high`, both included. */
void energy_spectrum(double *per_energy, int bins, double low, double high, const Species *species,
                     const Grid *grid);
