#include "libcore/maxwell/curl.h"

/* ∂E/∂t = curl B - J and ∂B/∂t = -curl E, for component c. It sends for the ghosts. */
static CurlComponent resolve(const Maxwell *maxwell, const Stage *stage, int c)
{
    bool electric = c < BX;
    CurlComponent component = {
        .out = &stage->out->field[c],
        .base = &stage->base->field[c],
        .current = electric && stage->current && stage->source != 0 ? &stage->current[c] : NULL,
        .step = stage->step,
        .source = stage->source};
    for (int turn = 1; turn <= 2; turn++) {
        int a = (c + turn) % AXES, other = (c + AXES - turn) % AXES;
        const Axis *axis = &maxwell->grid->axis[a];
        if (!axis->cells)
            continue;
        const Banded *difference = &maxwell->operators->matrix[electric ? DIFF_TO_NODE : DIFF_TO_HALF][a];
        const Field *in = &stage->in->field[(electric ? BX : EX) + other];
        int skipped = axis->layer[LOW] - axis_held_layer(axis, LOW);
        component.term[component.terms++] = (CurlTerm){
            .difference = difference,
            .in = in,
            .ghosts = banded_ghosts(difference, in, maxwell->grid, turn - 1),
            .factor = (Real)((electric == (turn == 1) ? 1 : -1) / grid_spacing(maxwell->grid, a)),
            .layer = {axis_held_layer(axis, LOW), axis_held_layer(axis, HIGH)},
            .gain = stage->damping->gain[a][!electric] + skipped,
            .loss = stage->damping->loss[a][!electric] + skipped,
            .memory_out = &stage->out->pml->memory[c][a],
            .memory_base = &stage->base->pml->memory[c][a],
            .memory_in = &stage->in->pml->memory[c][a],
        };
    }
    return component;
}

void curl_advance(const Maxwell *maxwell, const Stage *stage, int first)
{
    CurlComponent component[AXES];
    for (int a = 0; a < AXES; a++)
        component[a] = resolve(maxwell, stage, first + a);
    BACKEND_OF(maxwell->grid)->stencils->advance_curl(component, maxwell->grid);
}

double curl_norm(const Grid *grid, const Operators *operators)
{
    double sum = 0;
    FOR_EACH_AXIS(a, grid)
        sum += (operators->scheme.spectral ? M_PI * M_PI
                                           : banded_norm(&operators->matrix[DIFF_TO_HALF][a]) *
                                                 banded_norm(&operators->matrix[DIFF_TO_NODE][a])) /
               square(grid_spacing(grid, a));
    return sqrt(sum);
}
