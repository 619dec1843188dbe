/* The transform into modes of a field on the nodes, on a grid that ranks share. It goes axis by axis. Along
 * one that is split, the ranks first trade their parts for whole lines. */
#pragma once

#include "libcore/maxwell/modes.h"

/* In place: mode m then stands where node m stood. There and back multiplies by the modes' norm. */
Status parallel_transform(const Field *field, const Grid *grid, bool forward);
