/* Noticing that a run has blown up. */
#pragma once

#include "libcore/state/state.h"

/* Fails, saying where, if a field has. A GPU may tell only at a later call. */
Status blowup_check(const State *state);
