#include "libcore/step/decomposition.h"

#include "libcore/parallel/field_exchange.h"
#include "libcore/particles/particle_exchange.h"
#include "libcore/state/gauss.h"

/* The nodes at the front in which a window mends Gauss's law, with all that it reads and changes there. */
static int front_depth(const State *state)
{
    const Operators *operators = &state->operators;
    Stencil identity = stencil_identity(true), difference = scheme_difference(&operators->scheme, Z, true);
    int filter = banded_reach(&operators->matrix[FILTER_NODE][Z]) + PARTICLE_HALO + 1;
    int reach = max_int(-stencil_conserving(&identity, &difference).first,
                        banded_reach(&operators->matrix[DIFF_TO_NODE][Z]));
    return max_int(gauss_window_margin(state, HIGH), state->grid.axis[Z].layer[HIGH] + filter) +
           max_int(filter, reach) + 1;
}

Status state_decompose(State *state, const Communicator *comm)
{
    if (!comm)
        return STATUS_OK;
    REQUIRE(state->view == VIEW_NONE,
            "ranks can share only a whole state, and this is a %s view; leave out mpirun",
            view_names[state->view]);
    Thickness thickness[AXES];
    for (int a = 0; a < AXES; a++) {
        const Axis *axis = &state->grid.axis[a];
        /* Halos and walls' images then come from one neighbour, and a layer lies in one part. */
        int reach = banded_reach(&state->operators.matrix[DIFF_TO_HALF][a]);
        int least = max_int(2 * PARTICLE_HALO, reach + 2);
        thickness[a] = (Thickness){{axis->layer[LOW] + 2, axis->layer[HIGH] + 2},
                                   least,
                                   state->operators.matrix[FILTER_HALF][a].width};
    }
    const Axis *z = &state->grid.axis[Z];
    if (z->layer[LOW] && z->layer[HIGH] && !state->operators.scheme.spectral)
        thickness[Z].end[HIGH] = front_depth(state);
    TRY(domain_create(&state->grid, comm, thickness));
    return field_exchange_create(state->grid.domain);
}

static Status recut(Field *field, const State *state, int axis, Stagger stagger, const int *cut)
{
    return field->data ? field_recut(field, &state->grid, axis, is_half(stagger, axis), cut) : STATUS_OK;
}

static Status recut_fields(State *state, int axis, const int *cut)
{
    TRY(recut(&state->background, state, axis, ON_NODES, cut));
    for (int c = 0; c < COMPONENTS; c++) {
        Stagger stagger = yee_stagger(c);
        TRY(recut(&state->field[c], state, axis, stagger, cut));
        if (c < BX)
            TRY(recut(&state->pml.static_field[c], state, axis, stagger, cut));
        for (int a = 0; a < AXES; a++)
            if (a != axis)
                TRY(recut(&state->pml.memory[c][a], state, axis, stagger, cut));
        for (int n = 0; n < state->antenna_count && axis != Z; n++)
            TRY(recut(&state->antennas[n].term[c], state, axis, stagger, cut));
    }
    field_exchange_trim(state->grid.domain);
    return STATUS_OK;
}

Status state_recut(State *state, int axis, const int *cut)
{
    TRY(recut_fields(state, axis, cut));
    const Grid before = state->grid;
    domain_adopt(&state->grid, axis, cut);
    for (int s = 0; s < state->species_count; s++)
        TRY(species_redistribute(&state->species[s], &before, &state->grid));
    return STATUS_OK;
}
