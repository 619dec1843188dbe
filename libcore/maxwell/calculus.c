#include "libcore/maxwell/calculus.h"

#include "libcore/banded/product.h"
#include "libcore/base/memory.h"
#include "libcore/maxwell/parallel_transform.h"
#include "libcore/maxwell/radial_solve.h"

#include <stdlib.h>

Status calculus_create(Calculus *calculus, const Grid *grid, const Operators *operators, bool with_inverse)
{
    *calculus = (Calculus){.grid = grid, .operators = operators, .weight = {1, 1, 1}};
    TRY(field_create(&calculus->scratch, grid, ON_NODES));
    if (!with_inverse && !operators->scheme.spectral)
        return STATUS_OK;
    REQUIRE(
        !grid->domain || !operators->scheme.spectral,
        "spectral derivatives transform the whole box at once, so ranks cannot share them; use banded ones");
    if (grid_is_cylindrical(grid)) {
        calculus->line = (Grid){.axis[Z] = grid->axis[Z], .wavelength = grid->wavelength};
        return modes_create(&calculus->modes, &calculus->line, &operators->scheme);
    }
    TRY(modes_create(&calculus->modes, grid, &operators->scheme));
    return grid->domain ? STATUS_OK : ALLOCATE(calculus->amplitude, calculus->modes.count);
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
        const Banded *difference = operators_difference(calculus->operators, a, from->stagger);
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

/* What the inverse Laplacian multiplies this rank's mode by. */
static double inverse_factor(const Calculus *calculus, const int mode[AXES])
{
    double k2 = 0;
    for (int a = 0; a < AXES; a++)
        k2 += calculus->weight[a] * square(calculus->modes.seen[a][calculus->grid->axis[a].start + mode[a]]);
    return k2 > 0 ? 1 / k2 : 0;
}

/* Each wave along z has a banded equation along r. */
static Status invert_in_cylinder(const Calculus *calculus, const Field *field)
{
    const Grid *grid = calculus->grid;
    OWNED double *along = NULL;
    TRY(ALLOCATE(along, field->size[Z]));
    for (int n = 0; n < field->size[Z]; n++)
        along[n] = calculus->weight[Z] * square(calculus->modes.seen[Z][grid->axis[Z].start + n]);
    TRY(parallel_transform(field, grid, true));
    TRY(radial_solve(field, along, grid, calculus->operators));
    field_scale(field, (Real)(1 / calculus->modes.norm));
    return parallel_transform(field, grid, false);
}

Status inverse_laplacian(const Calculus *calculus, const Field *field)
{
    const Modes *modes = &calculus->modes;
    if (grid_is_cylindrical(calculus->grid))
        return invert_in_cylinder(calculus, field);
    if (calculus->grid->domain) {
        TRY(parallel_transform(field, calculus->grid, true));
        FOR_EACH_POINT(mode, field->size)
            *field_at(field, mode) *= (Real)(inverse_factor(calculus, mode) / modes->norm);
        return parallel_transform(field, calculus->grid, false);
    }
    double *amplitude = calculus->amplitude;
    modes_analyse(modes, amplitude, field);
    FOR_EACH_POINT(mode, modes->size)
        *amplitude++ *= inverse_factor(calculus, mode);
    field_clear(field);
    modes_synthesise(modes, field, calculus->amplitude);
    return STATUS_OK;
}
