/* One brick of one component in a stage of the propagator. Its terms are formed one axis at a time: a kernel
 * for all three axes at once takes twice as long. Stores that bypass the cache would gain 5–12%, but are not
 * portable. */
#include "libcore/maxwell/curl.h"

#include "libcore/base/vector.h"
#include "libcore/maxwell/cell.h"

/* out = base + factor · term */
static void add_rows(Rows out, Rows base, Real factor, Rows term, const int size[AXES])
{
    for (int x = 0; x < size[X]; x++)
        for (int y = 0; y < size[Y]; y++) {
            Real *sum = rows_at(out, x, y);
            const Real *from = rows_at(base, x, y), *added = rows_at(term, x, y);
            INDEPENDENT
            for (int z = 0, count = size[Z]; z < count; z++)
                sum[z] = advanced(from[z], factor, added[z]);
        }
}

/* Damps a row of derivatives, and advances the memories that start at `at`. Across rows, they share one σ. */
INLINE void absorb_row(Real *out, const Real *base, const Real *derivative, const CurlTerm *term,
                       const int at[AXES], int count, Real step, bool along)
{
    Real *memory_out = field_at(term->memory_out, at);
    const Real *memory_base = field_at(term->memory_base, at), *memory_in = field_at(term->memory_in, at);
    const Real *gain = term->gain + at[term->difference->axis],
               *loss = term->loss + at[term->difference->axis];
    Real shared_gain = *gain, shared_loss = *loss;
    INDEPENDENT
    for (int z = 0; z < count; z++) {
        Real rate = absorbed_term(derivative[z], memory_in[z], along ? gain[z] : shared_gain,
                                  along ? loss[z] : shared_loss);
        memory_out[z] = advanced(memory_base[z], step, rate);
        out[z] = advanced(base[z], step, rate);
    }
}

/* The same for a row of the term in m/r. */
static void absorb_azimuthal_row(Real *out, const Real *base, const Real *derivative, const CurlTerm *term,
                                 const int at[AXES], int count, Real step)
{
    Real *memory = field_at(term->memory_out, at);
    Real to_field = step * term->gain[at[X]], to_memory = step * term->drive[at[X]];
    INDEPENDENT
    for (int z = 0; z < count; z++) {
        memory[z] = advanced(memory[z], to_memory, derivative[z]);
        out[z] = advanced(base[z], to_field, derivative[z]);
    }
}

/* Adds a term on a brick in a layer. `skipped` is the number of points before it that have no memory. */
static void add_absorbed(const CurlComponent *component, const CurlTerm *term, const Field *base, Brick brick,
                         int skipped, Prefetch *ahead)
{
    _Alignas(VECTOR_BYTES) Real values[BRICK_ROWS * BRICK_AREA];
    ptrdiff_t length = round_up(brick.size[Z], BRICK_ALIGNMENT);
    const Rows derivative = {values, {brick.size[Y] * length, length}};
    KERNEL(brick_product)
    (&(Product){derivative, {0}, term->factor, term->difference, term->in, brick, term->ghosts, ahead});

    int axis = term->difference->axis, corner[AXES] = {brick.at[X], brick.at[Y], brick.at[Z]};
    corner[axis] -= skipped;
    const Rows out = rows_of(component->out, brick.at), from = rows_of(base, brick.at);
    for (int x = 0; x < brick.size[X]; x++)
        for (int y = 0; y < brick.size[Y]; y++) {
            const int at[AXES] = {corner[X] + x, corner[Y] + y, corner[Z]};
            if (term->drive) {
                absorb_azimuthal_row(rows_at(out, x, y), rows_at(from, x, y), rows_at(derivative, x, y), term,
                                     at, brick.size[Z], component->step);
                continue;
            }
            UNROLL
            for (int along = 0; along <= 1; along++)
                if (along == (axis == Z))
                    absorb_row(rows_at(out, x, y), rows_at(from, x, y), rows_at(derivative, x, y), term, at,
                               brick.size[Z], component->step, along);
        }
    if (axis == Z && component->current) { /* pml.h says why */
        Rows memory = rows_of(term->memory_out, corner);
        add_rows(memory, memory, -component->step * component->source, rows_of(component->current, brick.at),
                 brick.size);
    }
}

static void add_plain(const CurlComponent *component, const CurlTerm *term, const Field *base, Brick brick,
                      Prefetch *ahead)
{
    const Rows out = rows_of(component->out, brick.at), from = rows_of(base, brick.at);
    const Product product = {
        out, from, component->step * term->factor, term->difference, term->in, brick, term->ghosts, ahead};
    KERNEL(brick_product)(&product);
}

static void add_term(const CurlComponent *component, const CurlTerm *term, const Field *base, Brick brick,
                     Prefetch *ahead)
{
    int axis = term->difference->axis, points = component->out->size[axis];
    int low = term->layer[LOW], high = points - term->layer[HIGH];
    Brick part = brick_part(brick, axis, 0, low);
    if (!brick_is_empty(part))
        add_absorbed(component, term, base, part, 0, ahead);
    part = brick_part(brick, axis, low, high);
    if (!brick_is_empty(part))
        add_plain(component, term, base, part, ahead);
    part = brick_part(brick, axis, high, points);
    if (!brick_is_empty(part))
        add_absorbed(component, term, base, part, high - low, ahead);
}

void KERNEL(curl_brick)(const CurlComponent *component, Brick brick, Prefetch *ahead)
{
    const Field *base = component->base;
    for (int t = 0; t < component->terms; t++, base = component->out)
        add_term(component, &component->term[t], base, brick, ahead);
    Rows out = rows_of(component->out, brick.at), from = rows_of(base, brick.at);
    if (component->current)
        add_rows(out, from, -component->step * component->source, rows_of(component->current, brick.at),
                 brick.size);
    else if (base != component->out) /* in 1D, Ez and Bz have no curl */
        add_rows(out, from, 0, from, brick.size);
}
