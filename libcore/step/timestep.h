/* Choosing and checking the time step. Times are in s. */
#pragma once

#include "libcore/state/state.h"

/* Notes the densest plasma that the window will load within `duration`. For a state that has no time step
 * yet, it looks beyond that as far as the density is bounded, so that the default does not depend on where
 * the run is split. */
Status timestep_look_ahead(State *state, double duration);

/* Whether the state's time step is stable now, but not in that plasma. */
bool timestep_fails_ahead(const State *state);

/* Half a cell of light travel, or less where stability or the plasma frequency asks for it. */
double timestep_default(const State *state);

/* That of a boosted state: the laboratory's, which is `longest`, or less where stability asks for it. */
double timestep_boosted(const State *state, double longest);

/* Fails, giving the limit, if the state's time step is unstable. */
Status timestep_check(const State *state);

/* The part of that check which plasma loaded by the window can change. */
Status timestep_check_plasma(const State *state);
