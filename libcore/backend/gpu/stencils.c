/* Banded products and the curl, put as the sums that a GPU's one stencil kernel forms. */
#include "libcore/backend/gpu/loops.h"

#include "libcore/maxwell/curl.h"

static StencilTerm term_of(const Banded *matrix, const Field *in, const Ghosts *ghosts, Real factor)
{
    StencilTerm term = {matrix->axis,
                        matrix->first,
                        matrix->width,
                        matrix->rows,
                        ghosts ? ghosts->start : 0,
                        matrix->on_gpu,
                        factor,
                        field_rows(in),
                        .points = in->size[matrix->axis],
                        .wraps = matrix->wraps && !ghosts};
    for (int side = LOW; ghosts && side < SIDES; side++) {
        term.ghost[side] = field_rows(&ghosts->side[side]);
        term.depth[side] = ghosts->side[side].size[matrix->axis];
    }
    return term;
}

static void multiply(const Field *out, const Banded *matrix, const Field *in, const Ghosts *ghosts)
{
    GPU_OF(out)->sum(&(StencilSum){.out = field_rows(out),
                                   .size = {out->size[X], out->size[Y], out->size[Z]},
                                   .terms = 1,
                                   .step = 1,
                                   .term = {term_of(matrix, in, ghosts, 1)}});
}

static void advance_component(const CurlComponent *component, const Gpu *gpu)
{
    const int *size = component->out->size;
    StencilSum sum = {field_rows(component->out),
                      field_rows(component->base),
                      field_rows(component->current),
                      {size[X], size[Y], size[Z]},
                      component->terms,
                      component->step,
                      .source = component->source};
    for (int t = 0; t < component->terms; t++) {
        const CurlTerm *term = &component->term[t];
        StencilTerm *made = &sum.term[t];
        *made = term_of(term->difference, term->in, term->ghosts, term->factor);
        made->layer[LOW] = term->layer[LOW];
        made->layer[HIGH] = term->layer[HIGH];
        made->gain = term->gain;
        made->loss = term->loss;
        made->memory_out = field_rows(term->memory_out);
        made->memory_base = field_rows(term->memory_base);
        made->memory_in = field_rows(term->memory_in);
    }
    gpu->sum(&sum);
}

static void advance_curl(const CurlComponent *components, const Grid *grid)
{
    ghosts_await(grid);
    for (int a = 0; a < AXES; a++)
        advance_component(&components[a], GPU_OF(grid));
}

const StencilLoops gpu_stencil_loops = {multiply, advance_curl};
