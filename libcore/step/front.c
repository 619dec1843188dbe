#include "libcore/step/front.h"

#include "libcore/banded/product.h"
#include "libcore/base/memory.h"
#include "libcore/maxwell/coupling.h"
#include "libcore/particles/charge.h"
#include "libcore/state/gauss.h"

static bool loads_charge(const State *state)
{
    for (int s = 0; s < state->species_count; s++)
        if (state->species[s].recipe.bare && state->species[s].recipe.density > 0)
            return true;
    return false;
}

Status front_create(Front *front, const State *state)
{
    *front = (Front){.state = state, .plane = state->grid};
    const Axis *z = &state->grid.axis[Z];
    front->first = front->last = z->cells - gauss_window_margin(state, HIGH);
    /* Plasma that comes without a background changes the charge as far back as the filter spreads it. */
    int spread =
        axis_edge(z, HIGH) - 1 - PARTICLE_HALO - banded_reach(&state->operators.matrix[FILTER_NODE][Z]);
    if (loads_charge(state))
        front->first = min_int(front->last, max_int(spread, gauss_window_margin(state, LOW)));
    if (axis_has_neighbour(z, HIGH)) /* the front slab is thick enough to do it alone */
        front->first = front->last + 1;
    Stencil identity = stencil_identity(true),
            difference = scheme_difference(&state->operators.scheme, Z, true);
    front->correction = stencil_conserving(&identity, &difference);
    front->plane.axis[Z] = (Axis){0};
    TRY(field_create(&front->residual, &front->plane, ON_NODES));
    TRY(field_create(&front->electric, &front->plane, ON_NODES));
    for (int i = 0; i < LENGTH(front->scratch); i++)
        TRY(field_create(&front->scratch[i], &front->plane, ON_NODES));
    return STATUS_OK;
}

void front_free(Front *front)
{
    field_free(&front->residual);
    field_free(&front->electric);
    for (int i = 0; i < LENGTH(front->scratch); i++)
        field_free(&front->scratch[i]);
}

/* Adds factor · (one row of a matrix along z) · field to a plane. */
static void add_row_product(const Field *plane, double factor, const Banded *matrix, int row,
                            const Field *field, int start)
{
#pragma omp parallel for if (worth_threads(plane->size))
    for (int x = 0; x < plane->size[X]; x++)
        for (int y = 0; y < plane->size[Y]; y++) {
            const Real *value = field_row(field, x, y) + row - start + matrix->first;
            double sum = 0;
            for (int j = 0; j < matrix->width; j++)
                sum += banded_row(matrix, row)[j] * value[j];
            *field_row(plane, x, y) += (Real)(factor * sum);
        }
}

typedef struct {
    const Front *front;
    int node;
} Plane;

/* Deposits a tile's particles on the plane, as the filter along z sees them from it. */
static void deposit_tile(const Front *front, int node, const Species *species, const Tiling *tiling, int t)
{
    const Banded *filter = &front->state->operators.matrix[FILTER_NODE][Z];
    const Tile *tile = &species->tiles[t];
    TilePlace place = tiling_place(tiling, t);
    int first = node - tiling->grid->axis[Z].start + filter->first,
        nearest = first - PARTICLE_HALO - place.corner[Z];
    for (int p = 0; nearest < tiling->cells[Z] && p < tile->count; p++) {
        if (tile->column[POSITION + Z][p] < (Real)nearest)
            continue;
        Footprint footprint = footprint_of(front->state->operators.scheme.shape, tile, &place, p);
        double seen = 0;
        for (int k = 0, j = footprint.first[Z] - first; k < footprint.nodes[Z]; k++, j++)
            seen += j >= 0 && j < filter->width ? banded_row(filter, node)[j] * footprint.weight[Z][k] : 0;
        footprint.first[Z] = 0;
        footprint.nodes[Z] = 1;
        footprint.weight[Z][0] = (Real)seen;
        deposit_footprint(&front->residual, &footprint,
                          (Real)species_source(species) * tile->column[WEIGHT][p]);
    }
}

static Status deposit_row(const void *context, const Tiling *tiling, int first_tile)
{
    const Plane *plane = context;
    const Front *front = plane->front;
    for (int s = 0; s < front->state->species_count; s++)
        for (int t = first_tile; t < first_tile + tiling->count[Z]; t++)
            deposit_tile(front, plane->node, &front->state->species[s], tiling, t);
    return STATUS_OK;
}

static void find_residual(const Front *front, int node)
{
    const State *state = front->state;
    const Operators *operators = &state->operators;
    const Field *residual = &front->residual;
    Tiling tiling = tiling_of(&state->grid);
    int start = state->grid.axis[Z].start;
    field_clear(residual);
    tiling_each_row(&tiling, deposit_row, &(Plane){front, node});
    add_row_product(residual, 1, &operators->matrix[FILTER_NODE][Z], node, &state->background, start);
    source_filter(residual, &front->plane, operators, front->scratch);

    add_row_product(residual, -1 / grid_spacing(&state->grid, Z), &operators->matrix[DIFF_TO_NODE][Z], node,
                    &state->field[EZ], start);
    FOR_EACH_AXIS(a, &front->plane) {
        Field electric = field_view(&front->electric, &front->plane, yee_stagger(EX + a));
        FOR_EACH_POINT(at, electric.size)
            *field_at(&electric, at) = field_at(&state->field[EX + a], at)[node - start];
        Field slope =
            banded_apply(&front->scratch[0], &operators->matrix[DIFF_TO_NODE][a], &electric, &front->plane);
        field_add(residual, (Real)(-1 / grid_spacing(&state->grid, a)), &slope);
    }
}

static void pass_on(const Front *front, int node)
{
    const Grid *grid = &front->state->grid;
    const Stencil *correction = &front->correction;
#pragma omp parallel for if (worth_threads(front->residual.size))
    for (int x = 0; x < front->residual.size[X]; x++)
        for (int at[AXES] = {x, 0, 0}; at[Y] < front->residual.size[Y]; at[Y]++) {
            if (field_share(&front->residual, &front->plane, at) == 0)
                continue;
            Real *row = field_at(&front->state->field[EZ], at);
            double flux = *field_at(&front->residual, at) * grid_spacing(grid, Z);
            for (int j = 0, z = node + correction->first; j < correction->width; j++, z++)
                row[(z >= 0 && z < grid->axis[Z].cells ? z
                                                       : axis_image(&grid->axis[Z], z, true, EVEN).index) -
                    grid->axis[Z].start] += (Real)(flux * correction->weight[j]);
        }
}

void front_mend(const Front *front)
{
    for (int node = front->first; node <= front->last; node++) {
        find_residual(front, node);
        pass_on(front, node);
    }
}
