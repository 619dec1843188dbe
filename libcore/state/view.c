#include "libcore/state/view.h"

#include "libcore/banded/product.h"

static void become_view(State *state, View view)
{
    state->view = view;
    operators_free(&state->operators);
    pml_free(&state->pml);
    field_free(&state->background);
    while (state->antenna_count)
        antenna_free(&state->antennas[--state->antenna_count]);
}

Status view_destagger(State *state)
{
    if (state->view != VIEW_NONE)
        return STATUS_OK;
    SCOPED(field_free) Field first = {0}, second = {0};
    TRY(field_create(&first, &state->grid, ON_NODES));
    TRY(field_create(&second, &state->grid, ON_NODES));
    for (Field *field = state->field; field < state->field + COMPONENTS; field++) {
        const Banded *matrix[AXES];
        operators_destagger(matrix, &state->operators, field->stagger);
        Field nodes = banded_apply_each(field, matrix, field, &state->grid, (Field[]){first, second});
        nodes.memory = field->memory;
        nodes.stagger = ON_NODES;
        *field = nodes;
    }
    become_view(state, VIEW_DESTAGGERED);
    return STATUS_OK;
}

static Grid refined(Grid grid, int a)
{
    Axis *axis = &grid.axis[a];
    axis->cells *= 2;
    axis->spacing /= 2;
    axis->origin *= 2;
    axis->shift *= 2;
    axis->layer[LOW] *= 2;
    axis->layer[HIGH] *= 2;
    return grid;
}

/* The fine nodes are the coarse nodes and half points in turn; the field has one kind, and gains the other.
 */
static Status refine_field(Field *field, const Grid *coarse, int a, int order, Parity parity)
{
    Grid grid = refined(*coarse, a);
    Stencil stencil = stencil_midpoint(order, !is_half(field->stagger, a));
    SCOPED(banded_free) Banded matrix = {0};
    SCOPED(field_free) Field scratch = {0}, fine = {0};
    TRY(banded_from_stencil(&matrix, coarse, a, &stencil, parity));
    TRY(field_create(&scratch, coarse, ON_NODES));
    TRY(field_create(&fine, &grid, field->stagger & ~(1U << a)));
    const Field both[2] = {*field, banded_apply(&scratch, &matrix, field, coarse)};
    for (int kind = 0; kind < 2; kind++)
        FOR_EACH_POINT(at, both[kind].size) {
            int to[AXES] = {at[X], at[Y], at[Z]};
            to[a] = 2 * at[a] + is_half(both[kind].stagger, a);
            *field_at(&fine, to) = *field_at(&both[kind], at);
        }
    Field old = *field;
    *field = fine;
    fine = old;
    return STATUS_OK;
}

static Status refine_species(Species *species, const Grid *coarse, const Grid *fine)
{
    SCOPED(species_free) Species old = {.tiles = species->tiles, .tile_count = species->tile_count};
    species->tiles = NULL;
    species->tile_count = 0;
    TRY(species_create_tiles(species, fine));
    Tiling tiling = tiling_of(fine);
    FOR_EACH_PARTICLE(each, &old, coarse) {
        FOR_EACH_AXIS(a, coarse) {
            each.particle.value[POSITION + a] *= 2;
            each.particle.value[WEIGHT] *= 2;
        }
        TRY(species_insert(species, &tiling, each.particle));
    }
    return STATUS_OK;
}

Status view_supersample(State *state)
{
    REQUIRE(state->view != VIEW_SUPERSAMPLED, "the state is supersampled already");
    REQUIRE(state->view != VIEW_SLICED, "a slice cannot be supersampled; put supersample before pic-slice");
    REQUIRE(!grid_is_cylindrical(&state->grid), "the fields of a cylinder cannot be supersampled");
    become_view(state, VIEW_SUPERSAMPLED);
    const Grid coarse = state->grid;
    const int *order = state->operators.scheme.order;
    FOR_EACH_AXIS(a, &coarse) {
        for (int c = 0; c < COMPONENTS; c++)
            TRY(refine_field(&state->field[c], &state->grid, a, order[a],
                             wall_parity(is_half(yee_stagger(c), a))));
        state->grid = refined(state->grid, a);
    }
    for (int s = 0; s < state->species_count; s++)
        TRY(refine_species(&state->species[s], &coarse, &state->grid));
    return STATUS_OK;
}
