#include "libcore/maxwell/calculus.h"

#include "libcore/banded/product.h"
#include "libcore/base/memory.h"

#include <stdlib.h>

Status calculus_create(Calculus *calculus, const Grid *grid, const Operators *operators, bool with_inverse)
{
    *calculus = (Calculus){.grid = grid, .operators = operators, .contraction = 1};
    TRY(field_create(&calculus->scratch, grid, ON_NODES));
    if (!with_inverse && !operators->scheme.spectral)
        return STATUS_OK;
    TRY(modes_create(&calculus->modes, grid, &operators->scheme));
    return ALLOCATE(calculus->amplitude, calculus->modes.count);
}

void calculus_free(Calculus *calculus)
{
    field_free(&calculus->scratch);
    modes_free(&calculus->modes);
    free(calculus->amplitude);
}

void derivative_add(const Calculus *calculus, const Field *to, double factor, const Field *from, int a)
{
    const Grid *grid = calculus->grid;
    bool half = is_half(from->stagger, a);
    if (!calculus->operators->scheme.spectral) {
        const Banded *difference = &calculus->operators->matrix[half ? DIFF_TO_NODE : DIFF_TO_HALF][a];
        Field derivative = banded_apply(&calculus->scratch, difference, from, grid);
        field_add(to, (Real)(factor / grid_spacing(grid, a)), &derivative);
        return;
    }
    Field derivative = field_view(&calculus->scratch, grid, to->stagger);
    double *amplitude = calculus->amplitude;
    modes_analyse(&calculus->modes, amplitude, from);
    FOR_EACH_POINT(mode, calculus->modes.size)
        *amplitude++ *= calculus->modes.seen[a][mode[a]];
    field_clear(&derivative);
    modes_synthesise(&calculus->modes, &derivative, calculus->amplitude);
    field_add(to, (Real)(half ? -factor : factor), &derivative);
}

void divergence_subtract(const Calculus *calculus, const Field *charge, const Field electric[AXES])
{
    FOR_EACH_AXIS(a, calculus->grid)
        derivative_add(calculus, charge, -1, &electric[a], a);
}

void inverse_laplacian(const Calculus *calculus, const Field *field)
{
    const Modes *modes = &calculus->modes;
    double *amplitude = calculus->amplitude;
    modes_analyse(modes, amplitude, field);
    FOR_EACH_POINT(mode, modes->size) {
        double k2 = square(modes->seen[X][mode[X]]) + square(modes->seen[Y][mode[Y]]) +
                    calculus->contraction * square(modes->seen[Z][mode[Z]]);
        *amplitude++ *= k2 > 0 ? 1 / k2 : 0;
    }
    field_clear(field);
    modes_synthesise(modes, field, calculus->amplitude);
}
