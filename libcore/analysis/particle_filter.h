/* Formulas in the quantities of a particle, and choosing particles by them. */
#pragma once

#include "libcore/formula/formula.h"
#include "libcore/state/state.h"

/* What a formula sees of a particle beside its position. It ends with NULL. */
enum { PARTICLE_VARIABLES = 7 };
extern const char *const particle_variables[PARTICLE_VARIABLES + 1];

/* Without a text, it is 1. */
Status particle_formula_create(Formula *formula, const char *text, const State *state);

/* It leaves the particle's quantities, in SI, in the formula's `value`. */
Status particle_evaluate(double *result, Formula *formula, const Particle *particle, const Species *species,
                         const Grid *grid);

/* By a hash of the id, so that every frame keeps the same particles, and a lattice leaves no pattern. */
bool survives_stride(int64_t id, int stride);

/* Whether a particle meets a formula, and is one of those that a stride keeps. */
Status particle_passes(bool *passes, Formula *where, int stride, const Particle *particle,
                       const Species *species, const Grid *grid);
