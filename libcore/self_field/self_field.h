/* Which moving charges have no field yet. A state does not record that, so it is read from Gauss's law. */
#pragma once

#include "libcore/state/state.h"

/* Gives each of them the field of a steady motion, and tells whether there was any. What it leaves of Gauss's
 * law is for the static solution. */
Status self_fields_add(bool *added, State *state, double tolerance, bool grounded);
