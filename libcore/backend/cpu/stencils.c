/* Banded products and the curl on the CPU, brick by brick. */
#include "libcore/backend/cpu/loops.h"

#include "libcore/maxwell/curl.h"

/* The rows of y that pass through the cache together: this many, or as many as have this area. */
enum { BAND_ROWS = 32, BAND_AREA = 8192 };

typedef struct {
    const Field *out, *in;
    const Banded *matrix;
    const Ghosts *ghosts;
    BrickProduct *multiply;
} Application;

static void apply_to_brick(const void *context, Brick brick, Brick next)
{
    const Application *whole = context;
    Prefetch ahead;
    prefetch_plan(&ahead, (Stream[]){banded_stream(whole->matrix, whole->in), {.field = whole->out}, {0}},
                  next);
    whole->multiply(&(Product){
        rows_of(whole->out, brick.at), {0}, 1, whole->matrix, whole->in, brick, whole->ghosts, &ahead});
}

static void multiply(const Field *out, const Banded *matrix, const Field *in, const Ghosts *ghosts)
{
    bricks_each(out->size, matrix->axis == X ? 4 * BRICK_ROWS : out->size[Y], apply_to_brick,
                &(Application){out, in, matrix, ghosts, SELECT_KERNEL(brick_product)});
}

typedef struct {
    const CurlComponent *component;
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
            int axis = term->difference->axis, input = AXES - c - (term->difference->azimuthal ? Y : axis);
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
    Prefetch ahead;
    prefetch_plan(&ahead, sweep->streams, next);
    for (int a = 0; a < AXES; a++) {
        Brick part = brick_clip(brick, sweep->component[a].out->size);
        if (!brick_is_empty(part) && needs_ghosts(&sweep->component[a], part) == sweep->has_ghosts)
            sweep->advance(&sweep->component[a], part, &ahead);
    }
}

static void advance_curl(const CurlComponent *components, const Grid *grid)
{
    Sweep sweep = {components, .advance = SELECT_KERNEL(curl_brick)};
    int nodes[AXES];
    for (int a = 0; a < AXES; a++)
        nodes[a] = axis_held(&grid->axis[a], false);
    list_streams(sweep.streams, components);
    int band = max_int(BAND_ROWS, BAND_AREA / nodes[Z]);
    /* What needs no ghosts is done while they travel. */
    bricks_each(nodes, band, advance_brick, &sweep);
    if (!grid->domain)
        return;
    ghosts_await(grid);
    sweep.has_ghosts = true;
    bricks_each(nodes, band, advance_brick, &sweep);
}

const StencilLoops cpu_stencil_loops = {multiply, advance_curl};
