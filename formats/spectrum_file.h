/* The spectrum of a plane, as netCDF. */
#pragma once

#include "formats/frame.h"
#include "libcore/analysis/spectrum.h"

/* The frame gives its time, step and history. */
Status spectrum_write(const WaveSpectrum *spectrum, const char *units, const Frame *frame, Output *output);
