#include "libcore/maxwell/curl.h"

/* The rows of y that pass through the cache together; see Lines. */
enum { BAND = 8 };

/* ∂E/∂t = curl B - J and ∂B/∂t = -curl E, for component c. */
static CurlComponent resolve(const Maxwell *maxwell, const Stage *stage, int c)
{
    bool electric = c < BX;
    CurlComponent component = {.out = &stage->out->field[c],
                               .base = &stage->base->field[c],
                               .current = electric && stage->current ? &stage->current[c] : NULL,
                               .step = stage->step,
                               .source = stage->source};
    for (int turn = 1; turn <= 2; turn++) {
        int a = (c + turn) % AXES, other = (c + AXES - turn) % AXES;
        if (!maxwell->grid->axis[a].cells)
            continue;
        component.term[component.terms++] = (CurlTerm){
            .difference = &maxwell->operators->matrix[electric ? DIFF_TO_NODE : DIFF_TO_HALF][a],
            .in = &stage->in->field[(electric ? BX : EX) + other],
            .factor = (Real)((electric == (turn == 1) ? 1 : -1) / grid_spacing(maxwell->grid, a)),
            .axis = &maxwell->grid->axis[a],
            .gain = stage->damping->gain[a][!electric],
            .loss = stage->damping->loss[a][!electric],
            .memory_out = &stage->out->absorber->memory[c][a],
            .memory_base = &stage->base->absorber->memory[c][a],
            .memory_in = &stage->in->absorber->memory[c][a],
        };
    }
    return component;
}

static void advance_lines(const CurlComponent component[AXES], const Lines *lines, CurlLine *advance)
{
#pragma omp for schedule(static) nowait
    for (int64_t n = 0; n < lines->count; n++) {
        Line line = lines_at(lines, n);
        for (int a = 0; a < AXES; a++) {
            Line part = line_clip(line, component[a].out->size);
            if (part.count)
                advance(&component[a], part);
        }
    }
}

void curl_advance(const Maxwell *maxwell, const Stage *stage, int first)
{
    CurlComponent component[AXES];
    int nodes[AXES];
    for (int a = 0; a < AXES; a++) {
        component[a] = resolve(maxwell, stage, first + a);
        for (int t = 0; t < component[a].terms; t++)
            banded_fetch(component[a].term[t].difference, component[a].term[t].in, maxwell->grid);
        nodes[a] = axis_points(&maxwell->grid->axis[a], false);
    }

    Lines lines = lines_of(nodes, BAND);
    CurlLine *advance = SELECT_KERNEL(curl_line);
    THREADED(worth_threads(nodes), advance_lines(component, &lines, advance));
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
