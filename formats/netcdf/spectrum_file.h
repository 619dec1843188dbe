/* The spectrum of a plane, as netCDF. */
#pragma once

#include "formats/netcdf/frame.h"
#include "libcore/analysis/spectrum.h"

/* The frame gives its time, step and history. */
Status spectrum_write(const Section *spectrum, const char *units, const Frame *frame, Output *output);

bool is_spectrum(const Dataset *dataset);

/* The caller owns the units. */
Status spectrum_read(Section *spectrum, char **units, double *time, Dataset *dataset);
