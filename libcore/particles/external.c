#include "libcore/particles/external.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/grid/cylinder.h"
#include "libcore/maxwell/boosted.h"

#include <stdlib.h>
#include <string.h>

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
                                 const Grid *grid, double time, double unit)
{
    double delay = boost_speed(grid->axis[Z].boost) / SPEED_OF_LIGHT, result = 0;
    bool uniform = !formula->used[FORMULA_X] && !formula->used[FORMULA_Y] && !formula->used[FORMULA_Z] &&
                   !(formula->used[FORMULA_T] && delay > 0);
    for (int p = 0; p < tile->count; p++) {
        if (p == 0 || !uniform) {
            double cells[AXES] = {0};
            FOR_EACH_AXIS(a, grid)
                cells[a] = tile->column[POSITION + a][p] + place->origin[a];
            position_in_metres(&formula->value[FORMULA_X], grid, cells);
            formula->value[FORMULA_T] = time + delay * formula->value[FORMULA_Z];
            TRY(status_within("external field", formula_evaluate(&result, formula)));
        }
        value[p] = (Real)(result / unit);
    }
    return STATUS_OK;
}

/* From E and B to the D and H of a boosted frame. */
static void transform(Real *const value[COMPONENTS], int count, Real speed)
{
    for (int c = EX; c <= EY; c++) {
        Real *electric = value[c], *magnetic = value[boost_partner(c)], mixing = (Real)-boost_sign(c) * speed;
        for (int p = 0; electric && p < count; p++) {
            Real mixed = electric[p] + mixing * magnetic[p];
            magnetic[p] += mixing * electric[p];
            electric[p] = mixed;
        }
    }
}

Status external_evaluate(External *external, const Tile *tile, const TilePlace *place, const Grid *grid,
                         double time)
{
    for (int c = 0; c < COMPONENTS; c++) {
        bool is_mixed_in =
            grid_is_boosted(grid) && c % AXES != Z && external->formula[boost_partner(c)].parser;
        if (!external->formula[c].parser && !is_mixed_in)
            continue;
        if (tile->capacity > external->capacity)
            TRY(RESIZE(external->value[c], tile->capacity));
        if (external->formula[c].parser)
            TRY(evaluate_component(external->value[c], &external->formula[c], tile, place, grid, time,
                                   component_unit(grid, c)));
        else
            memset(external->value[c], 0, sizeof(Real) * (size_t)tile->count);
    }
    external->capacity = max_int(external->capacity, tile->capacity);
    if (grid_is_boosted(grid))
        transform(external->value, tile->count, (Real)boost_speed(grid->axis[Z].boost));
    return STATUS_OK;
}
