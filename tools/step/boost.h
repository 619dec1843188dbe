/* What --boost does before and after a run. */
#pragma once

#include "formats/netcdf/frame.h"
#include "tools/step/request.h"

/* Takes a frame whose time step is chosen into a boosted frame, if that is asked for and gains anything. The
 * run is to last `duration` (s). */
Status boost_apply(Frame *frame, const Request *request, double duration);

/* Fails if the request would change what a boosted state has settled. */
Status boost_check_restart(const State *state, const Request *request);
