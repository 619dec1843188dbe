#include "libcore/step/gauss_correction.h"

#include "libcore/banded/product.h"
#include "libcore/base/memory.h"
#include "libcore/maxwell/coupling.h"
#include "libcore/particles/charge_density.h"
#include "libcore/state/gauss.h"

static bool loads_charge(const State *state)
{
    for (int s = 0; s < state->species_count; s++)
        if (state->species[s].recipe.bare && state->species[s].recipe.density > 0)
            return true;
    return false;
}

Status gauss_correction_create(GaussCorrection *correction, const State *state)
{
    *correction = (GaussCorrection){.state = state, .plane = state->grid};
    const Axis *z = &state->grid.axis[Z];
    correction->first = correction->last = z->cells - gauss_window_margin(state, HIGH);
    /* Plasma that comes without a background changes the charge as far back as the filter spreads it. */
    int spread =
        axis_edge(z, HIGH) - 1 - PARTICLE_HALO - banded_reach(&state->operators.matrix[FILTER_NODE][Z]);
    if (loads_charge(state))
        correction->first = min_int(correction->last, max_int(spread, gauss_window_margin(state, LOW)));
    if (axis_has_neighbour(z, HIGH)) /* the front slab is thick enough to do it alone */
        correction->first = correction->last + 1;
    Stencil identity = stencil_identity(true),
            difference = scheme_difference(&state->operators.scheme, Z, true);
    correction->stencil = stencil_conserving(&identity, &difference);
    correction->plane.axis[Z] = (Axis){0};
    TRY(field_create(&correction->residual, &correction->plane, ON_NODES));
    TRY(field_create(&correction->electric, &correction->plane, ON_NODES));
    for (int i = 0; i < LENGTH(correction->scratch); i++)
        TRY(field_create(&correction->scratch[i], &correction->plane, ON_NODES));
    return STATUS_OK;
}

void gauss_correction_free(GaussCorrection *correction)
{
    field_free(&correction->residual);
    field_free(&correction->electric);
    for (int i = 0; i < LENGTH(correction->scratch); i++)
        field_free(&correction->scratch[i]);
}

/* Adds factor · (one row of a matrix along z) · field to a plane. */
static void add_row_product(const Field *plane, double factor, const Banded *matrix, int row,
                            const Field *field, int start)
{
    int first = row - start + matrix->first, from = max_int(first, 0),
        to = min_int(first + matrix->width, field->size[Z]);
    double weight[2 * MAX_REACH + 1];
    for (int z = from; z < to; z++)
        weight[z - from] = factor * banded_row(matrix, row)[z - first];
    const Field part = field_part(field, Z, from, to);
    field_contract(plane, &part, weight);
}

static void find_residual(const GaussCorrection *correction, int node)
{
    const State *state = correction->state;
    const Operators *operators = &state->operators;
    const Field *residual = &correction->residual;
    int start = state->grid.axis[Z].start;
    field_clear(residual);
    const Banded *filter = &operators->matrix[FILTER_NODE][Z];
    const FilterRow row = {node - start + filter->first, filter->width, banded_row(filter, node)};
    BACKEND_OF(&state->grid)
        ->particles->deposit_on_plane(residual, state->species, state->species_count, &state->grid,
                                      operators->scheme.shape, &row);
    add_row_product(residual, 1, filter, node, &state->background, start);
    source_filter(residual, &correction->plane, operators, correction->scratch);

    add_row_product(residual, -1 / grid_spacing(&state->grid, Z), &operators->matrix[DIFF_TO_NODE][Z], node,
                    &state->field[EZ], start);
    FOR_EACH_AXIS(a, &correction->plane) {
        Field electric = field_view(&correction->electric, &correction->plane, yee_stagger(EX + a));
        const Field on_node = field_part(&state->field[EX + a], Z, node - start, node - start + 1);
        field_copy(&electric, &on_node);
        Field slope =
            banded_apply(&correction->scratch[0], operators_difference(operators, a, electric.stagger),
                         &electric, &correction->plane);
        field_add(residual, (Real)(-1 / grid_spacing(&state->grid, a)), &slope);
    }
}

static void pass_on(const GaussCorrection *correction, int node)
{
    const Grid *grid = &correction->state->grid;
    const Axis *z = &grid->axis[Z];
    const Stencil *stencil = &correction->stencil;
    int first = node + stencil->first, from = max_int(first, 0),
        to = min_int(first + stencil->width, z->cells);
    double weight[MAX_STENCIL] = {0};
    for (int j = 0; j < stencil->width; j++)
        weight[axis_image(z, first + j, true, EVEN).index - from] +=
            grid_spacing(grid, Z) * stencil->weight[j];
    Field field = field_part(&correction->state->field[EZ], Z, from - z->start, to - z->start),
          residual = correction->residual;
    FOR_EACH_AXIS(a, &correction->plane) {
        int low = axis_held_layer(&grid->axis[a], LOW),
            high = residual.size[a] - axis_held_layer(&grid->axis[a], HIGH);
        field = field_part(&field, a, low, high);
        residual = field_part(&residual, a, low, high);
    }
    field_spread(&field, &residual, weight);
}

void gauss_correction_apply(const GaussCorrection *correction)
{
    for (int node = correction->first; node <= correction->last; node++) {
        find_residual(correction, node);
        pass_on(correction, node);
    }
}
