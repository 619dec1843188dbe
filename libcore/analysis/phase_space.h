/* A histogram of particles in two of their quantities. */
#pragma once

#include "libcore/analysis/section.h"

/* Real particles per bin, of those that meet `where`, which may be NULL. Mirror images count too. The
 * formulas of the rows and of the columns see particle_variables, and must outlive the section. */
Status phase_space(Section *section, const State *state, const Species *species, const char *const formula[2],
                   const char *where);
