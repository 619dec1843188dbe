#pragma once

#include "libcore/state/state.h"

/* Warns of a plasma that lies in an antenna and is dense enough to change what it emits. */
Status advise_on_antennas(const State *state);
