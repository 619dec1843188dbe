#include "libcore/particles/external.h"

#include "libcore/base/memory.h"
#include "libcore/grid/cylinder.h"

#include <stdlib.h>

Status external_create(External *external, char *const formula[COMPONENTS], const Grid *grid)
{
    *external = (External){0};
    for (int c = 0; c < COMPONENTS; c++)
        if (formula[c])
            TRY(formula_create(&external->formula[c], formula[c], grid->wavelength, NULL));
    return STATUS_OK;
}

void external_free(External *external)
{
    for (int c = 0; c < COMPONENTS; c++) {
        formula_free(&external->formula[c]);
        free(external->value[c]);
    }
}

static Status evaluate_component(Real *value, Formula *formula, const Tile *tile, const TilePlace *place,
                                 const Grid *grid, double unit)
{
    bool uniform = !formula->used[FORMULA_X] && !formula->used[FORMULA_Y] && !formula->used[FORMULA_Z];
    double result = 0;
    for (int p = 0; p < tile->count; p++) {
        if (p == 0 || !uniform) {
            double cells[AXES] = {0};
            FOR_EACH_AXIS(a, grid)
                cells[a] = tile->column[POSITION + a][p] + place->origin[a];
            position_in_metres(&formula->value[FORMULA_X], grid, cells);
            TRY(status_within("external field", formula_evaluate(&result, formula)));
        }
        value[p] = (Real)(result / unit);
    }
    return STATUS_OK;
}

Status external_evaluate(External *external, const Tile *tile, const TilePlace *place, const Grid *grid,
                         double time)
{
    for (int c = 0; c < COMPONENTS; c++) {
        if (!external->formula[c].parser)
            continue;
        if (tile->capacity > external->capacity)
            TRY(RESIZE(external->value[c], tile->capacity));
        external->formula[c].value[FORMULA_T] = time;
        TRY(evaluate_component(external->value[c], &external->formula[c], tile, place, grid,
                               component_unit(grid, c)));
    }
    external->capacity = max_int(external->capacity, tile->capacity);
    return STATUS_OK;
}
