#include "libcore/step/front.h"

#include "libcore/banded/product.h"
#include "libcore/base/memory.h"
#include "libcore/maxwell/coupling.h"
#include "libcore/particles/charge.h"
#include "libcore/state/gauss.h"

#include <stdlib.h>

/* One half point is all that the two-point difference needs, and Q⁻¹ suits it to the state's difference. */
static Status find_passage(Front *front)
{
    const Grid *grid = &front->state->grid;
    Stencil identity = stencil_identity(true),
            difference = scheme_difference(&front->state->operators.scheme, Z, true);
    Stencil correction = stencil_conserving(&identity, &difference);
    TRY(ALLOCATE(front->passage, grid->axis[Z].cells));
    for (int z = 0; z < grid->axis[Z].cells; z++)
        for (int j = 0; j < correction.width; j++)
            if (axis_image(&grid->axis[Z], z + correction.first + j, true, EVEN).index == front->node)
                front->passage[z] += correction.weight[j] * grid_spacing(grid, Z);
    return STATUS_OK;
}

Status front_create(Front *front, const State *state)
{
    *front = (Front){.state = state, .plane = state->grid};
    front->node = state->grid.axis[Z].cells - gauss_window_margin(state, HIGH);
    front->plane.axis[Z] = (Axis){0};
    TRY(field_create(&front->residual, &front->plane, ON_NODES));
    TRY(field_create(&front->electric, &front->plane, ON_NODES));
    for (int i = 0; i < LENGTH(front->scratch); i++)
        TRY(field_create(&front->scratch[i], &front->plane, ON_NODES));
    return find_passage(front);
}

void front_free(Front *front)
{
    free(front->passage);
    field_free(&front->residual);
    field_free(&front->electric);
    for (int i = 0; i < LENGTH(front->scratch); i++)
        field_free(&front->scratch[i]);
}

/* Adds factor · (one row of a matrix along z) · field to a plane. */
static void add_row_product(const Field *plane, double factor, const Banded *matrix, int row,
                            const Field *field)
{
    FOR_EACH_POINT(at, plane->size) {
        const Real *value = field_at(field, at) + row + matrix->first;
        double sum = 0;
        for (int j = 0; j < matrix->width; j++)
            sum += banded_row(matrix, row)[j] * value[j];
        *field_at(plane, at) += (Real)(factor * sum);
    }
}

/* Deposits a tile's particles on the plane, as the filter along z sees them from it. */
static void deposit_tile(const Front *front, const Species *species, const Tiling *tiling, int t)
{
    const Banded *filter = &front->state->operators.matrix[FILTER_NODE][Z];
    const Tile *tile = &species->tiles[t];
    TilePlace place = tiling_place(tiling, t);
    int first = front->node + filter->first, nearest = first - PARTICLE_HALO - place.corner[Z];
    for (int p = 0; nearest < tiling->cells[Z] && p < tile->count; p++) {
        if (tile->column[POSITION + Z][p] < (Real)nearest)
            continue;
        Footprint footprint = footprint_of(front->state->operators.scheme.shape, tile, &place, p);
        double seen = 0;
        for (int k = 0, j = footprint.first[Z] - first; k < footprint.nodes[Z]; k++, j++)
            seen +=
                j >= 0 && j < filter->width ? banded_row(filter, front->node)[j] * footprint.weight[Z][k] : 0;
        footprint.first[Z] = 0;
        footprint.nodes[Z] = 1;
        footprint.weight[Z][0] = (Real)seen;
        deposit_footprint(&front->residual, &footprint,
                          (Real)species_source(species) * tile->column[WEIGHT][p]);
    }
}

static Status deposit_row(const void *context, const Tiling *tiling, int first_tile)
{
    const Front *front = context;
    for (int s = 0; s < front->state->species_count; s++)
        for (int t = first_tile; t < first_tile + tiling->count[Z]; t++)
            deposit_tile(front, &front->state->species[s], tiling, t);
    return STATUS_OK;
}

static void find_residual(const Front *front)
{
    const State *state = front->state;
    const Operators *operators = &state->operators;
    const Field *residual = &front->residual;
    Tiling tiling = tiling_of(&state->grid);
    field_clear(residual);
    tiling_each_row(&tiling, deposit_row, front);
    add_row_product(residual, 1, &operators->matrix[FILTER_NODE][Z], front->node, &state->background);
    source_filter(residual, &front->plane, operators, front->scratch);

    add_row_product(residual, -1 / grid_spacing(&state->grid, Z), &operators->matrix[DIFF_TO_NODE][Z],
                    front->node, &state->field[EZ]);
    FOR_EACH_AXIS(a, &front->plane) {
        Field electric = field_view(&front->electric, &front->plane, yee_stagger(EX + a));
        FOR_EACH_POINT(at, electric.size)
            *field_at(&electric, at) = field_at(&state->field[EX + a], at)[front->node];
        Field slope =
            banded_apply(&front->scratch[0], &operators->matrix[DIFF_TO_NODE][a], &electric, &front->plane);
        field_add(residual, (Real)(-1 / grid_spacing(&state->grid, a)), &slope);
    }
}

void front_mend(const Front *front)
{
    find_residual(front);
    const Field *along = &front->state->field[EZ];
    int from = max_int(0, front->node - MAX_STENCIL / 2);
    FOR_EACH_POINT(at, front->residual.size) {
        if (field_share(&front->residual, &front->plane, at) == 0)
            continue;
        Real residual = *field_at(&front->residual, at), *row = field_at(along, at);
        for (int z = from; z < along->size[Z]; z++)
            row[z] += residual * (Real)front->passage[z];
    }
}
