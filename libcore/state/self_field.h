/* The field that a bunch carries along z.
 *
 * For a steady motion, (∇⊥² + ∂z²/γ²)·φ = -ρ, E = -(∇⊥, ∂z/γ²)·φ and B = β × E. This is solved between
 * grounded walls: a fast bunch's field reaches much further out than its length, so it has no useful
 * multipoles. A share 1/γ² of a slow bunch's charge then trades its grounded static field for that of open
 * space. */
#pragma once

#include "libcore/state/state.h"

/* Gives each moving bunch that has no field yet its own, for its mean velocity. What it leaves of Gauss's law
 * is for the static solution. */
Status self_fields_add(State *state, double tolerance);
