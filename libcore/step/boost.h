/* From a state in the laboratory frame to the boosted one that stands for it. */
#pragma once

#include "libcore/boost/light.h"

/* Below this, an antenna would cross its own width in a few steps, and a boost gains little. */
static const double least_boost = 1.5;

/* Beyond this, the force on a plasma is lost in rounding. */
static const double highest_boost = 1000;

/* Fails, with the reason, if a boosted frame cannot run with the state's solver. */
Status boost_check_solver(const State *state);

/* The same for all that a state in the laboratory frame holds. */
Status boost_check(const State *state);

/* Replaces such a state, whose time step is chosen, and which has this light and is to run for `duration`
 * (s). `lost` gets the largest share of light that is left out. After a failure, the state is good only for
 * freeing. */
Status boost_state(State *state, double *lost, const Light *light, double gamma, double duration);

/* The boosted box loads plasma far beyond the last frame, whose time is `end` (s). This keeps what a run
 * without a boost would never meet from stopping it. Without a window, the plasma ends on the laboratory's
 * box. */
void boost_set_horizon(State *state, double end);
