/* A slice as a table: a row per node, or per particle. */
#pragma once

#include "formats/netcdf/output.h"
#include "libcore/analysis/slice.h"

/* Here the cut's formula may choose nodes too, by Ex ... Bz. `whole` adds the mirror images. */
Status list_cut(const State *state, const Cut *cut, bool whole, Output *output);
