/* Warnings about the electrons that a wake has trapped. */
#pragma once

#include "libcore/state/state.h"

/* At the end of a run: whether there are macro-particles enough to make a bunch. */
void advise_on_trapping(const State *state);

/* Before a state in mid-plasma is boosted: whether much of its bunch is too slow to be handed over. */
void advise_on_handover(const State *state);
