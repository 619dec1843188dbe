#include "libcore/maxwell/curl.h"

/* The rows of y that pass through the cache together: this many, or as many as have this area. */
enum { BAND_ROWS = 32, BAND_AREA = 8192 };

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
            .memory_out = &stage->out->absorber->memory[c][a],
            .memory_base = &stage->base->absorber->memory[c][a],
            .memory_in = &stage->in->absorber->memory[c][a],
        };
    }
    return component;
}

typedef struct {
    CurlComponent component[AXES];
    Stream streams[MAX_STREAMS + 1];
    CurlBrick *advance;
    bool has_ghosts;
} Sweep;

static bool needs_ghosts(const CurlComponent *component, Brick brick)
{
    for (const CurlTerm *term = component->term; term < component->term + component->terms; term++)
        if (banded_reads_ghosts(term->difference, term->in, term->ghosts, brick))
            return true;
    return false;
}

/* An input serves two terms, and the one along the earlier axis meets it first. */
static void list_streams(Stream *streams, const CurlComponent component[AXES])
{
    const CurlTerm *first[AXES] = {0};
    for (int c = 0; c < AXES; c++) {
        *streams++ = (Stream){.field = component[c].out};
        if (component[c].base->data != component[c].out->data)
            *streams++ = (Stream){.field = component[c].base};
        for (const CurlTerm *term = component[c].term; term < component[c].term + component[c].terms;
             term++) {
            int axis = term->difference->axis, input = AXES - c - axis;
            if (!first[input] || axis < first[input]->difference->axis)
                first[input] = term;
        }
    }
    for (int input = 0; input < AXES; input++)
        if (first[input])
            *streams++ = banded_stream(first[input]->difference, first[input]->in);
}

static void advance_brick(const void *context, Brick brick, Brick next)
{
    const Sweep *sweep = context;
    Lookahead ahead;
    lookahead_plan(&ahead, sweep->streams, next);
    for (int a = 0; a < AXES; a++) {
        Brick part = brick_clip(brick, sweep->component[a].out->size);
        if (!brick_is_empty(part) && needs_ghosts(&sweep->component[a], part) == sweep->has_ghosts)
            sweep->advance(&sweep->component[a], part, &ahead);
    }
}

static void advance_on_device(const CurlComponent *component, const Device *device)
{
    const int *size = component->out->size;
    DeviceSum sum = {field_rows(component->out),
                     field_rows(component->base),
                     field_rows(component->current),
                     {size[X], size[Y], size[Z]},
                     component->terms,
                     component->step,
                     .source = component->source};
    for (int t = 0; t < component->terms; t++) {
        const CurlTerm *term = &component->term[t];
        DeviceTerm *made = &sum.term[t];
        *made = device_term(term->difference, term->in, term->ghosts, term->factor);
        made->layer[LOW] = term->layer[LOW];
        made->layer[HIGH] = term->layer[HIGH];
        made->gain = term->gain;
        made->loss = term->loss;
        made->memory_out = field_rows(term->memory_out);
        made->memory_base = field_rows(term->memory_base);
        made->memory_in = field_rows(term->memory_in);
    }
    device->sum(&sum);
}

void curl_advance(const Maxwell *maxwell, const Stage *stage, int first)
{
    Sweep sweep = {.advance = SELECT_KERNEL(curl_brick)};
    int nodes[AXES];
    for (int a = 0; a < AXES; a++) {
        sweep.component[a] = resolve(maxwell, stage, first + a);
        nodes[a] = axis_held(&maxwell->grid->axis[a], false);
    }
    if (maxwell->grid->device) {
        ghosts_await(maxwell->grid);
        for (int a = 0; a < AXES; a++)
            advance_on_device(&sweep.component[a], maxwell->grid->device);
        return;
    }
    list_streams(sweep.streams, sweep.component);
    int band = max_int(BAND_ROWS, BAND_AREA / nodes[Z]);
    /* What needs no ghosts is done while they travel. */
    bricks_each(nodes, band, advance_brick, &sweep);
    if (!maxwell->grid->domain)
        return;
    ghosts_await(maxwell->grid);
    sweep.has_ghosts = true;
    bricks_each(nodes, band, advance_brick, &sweep);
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
