/* The envelope files that lasy writes: one complex openPMD mesh, Cartesian or cylindrical. */
#pragma once

#include "libcore/lasers/envelope.h"

Status lasy_read(Envelope *envelope, const char *path);
