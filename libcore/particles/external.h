/* External fields: formulas that act on the particles, but are not evolved. They are evaluated at each
 * particle. */
#pragma once

#include "libcore/formula/formula.h"
#include "libcore/maxwell/components.h"
#include "libcore/particles/tile.h"

/* One thread's share of the work. */
typedef struct {
    Formula formula[COMPONENTS]; /* without a parser where there is none */
    Real *value[COMPONENTS];     /* at the particles of the last tile, in the solver's units; NULL likewise */
    int capacity;
} External;

/* From a formula in SI, or NULL, for each component. It must stay where it was created. */
Status external_create(External *external, char *const formula[COMPONENTS], const Grid *grid);
void external_free(External *external);

Status external_evaluate(External *external, const Tile *tile, const TilePlace *place, const Grid *grid,
                         double time);
