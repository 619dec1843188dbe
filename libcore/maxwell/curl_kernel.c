/* One line of one component in a stage of the propagator. */
#include "libcore/maxwell/curl.h"

#include "libcore/base/memory.h"
#include "libcore/base/vector.h"
#include "libcore/maxwell/cell.h"

/* Damps `count` derivatives whose memories start at `at`. Across rows, they share one σ. */
INLINE void absorb_run(Real *derivative, const CurlTerm *term, const int at[AXES], int count, Real step,
                       bool along)
{
    Real *out = field_at(term->memory_out, at);
    const Real *base = field_at(term->memory_base, at), *in = field_at(term->memory_in, at);
    const Real *gain = term->gain + at[term->difference->axis],
               *loss = term->loss + at[term->difference->axis];
    Real factor = term->factor, inverse = 1 / factor, shared_gain = *gain, shared_loss = *loss;
#pragma omp simd
    for (int z = 0; z < count; z++) {
        Real rate = absorbed_term(factor * derivative[z], in[z], along ? gain[z] : shared_gain,
                                  along ? loss[z] : shared_loss);
        out[z] = advanced(base[z], step, rate);
        derivative[z] = inverse * rate;
    }
}

/* See absorber.h for why the memories along z take the current too. */
static void drive_memory(const CurlComponent *component, const CurlTerm *term, const int at[AXES], int z,
                         int count)
{
    Real *memory = field_at(term->memory_out, at);
    const Real *current = field_row(component->current, at[X], at[Y]) + z;
    for (int n = 0; n < count; n++)
        memory[n] = advanced(memory[n], component->step, -component->source * current[n]);
}

static void absorb(Real *derivative, const CurlComponent *component, const CurlTerm *term, Line line)
{
    Real step = component->step;
    int axis = term->difference->axis, points = term->difference->rows;
    const int *layer = term->axis->layer;
    int start = line.at[axis], stop = start + (axis == Z ? line.count : 1);
    for (int side = LOW; side < SIDES; side++) {
        int begin = side == LOW ? 0 : points - layer[HIGH];
        int from = max_int(start, begin), to = min_int(stop, begin + layer[side]);
        if (from >= to)
            continue;
        line.at[axis] = from - begin + (side == LOW ? 0 : layer[LOW]);
        if (axis == Z)
            absorb_run(derivative + from - start, term, line.at, to - from, step, true);
        else
            absorb_run(derivative, term, line.at, line.count, step, false);
        if (axis == Z && component->current)
            drive_memory(component, term, line.at, from, to - from);
    }
}

INLINE void combine(const CurlComponent *component, Real derivative[2][MAX_LINE], Line line, int terms,
                    bool driven)
{
    Real *out = field_at(component->out, line.at);
    const Real *base = field_at(component->base, line.at);
    const Real *current = driven ? field_at(component->current, line.at) : NULL;
    Real first = component->term[0].factor, second = component->term[1].factor;
    Real step = component->step, source = component->source;
#pragma omp simd
    for (int z = 0; z < line.count; z++) {
        Real rate = terms > 0 ? first * derivative[0][z] : 0;
        if (terms > 1)
            rate += second * derivative[1][z];
        if (driven)
            rate -= source * current[z];
        out[z] = advanced(base[z], step, rate);
    }
}

INLINE void prefetch_line(const Field *field, const int at[AXES], int count)
{
    const Real *next = field_at(field, at) + field->stride[Y];
    for (int z = 0; z < count; z += CACHE_LINE / sizeof(Real))
        __builtin_prefetch(next + z, 0, 2);
}

/* In 3D the runs of lines are too short for the processor to see them coming, so this asks for what the next
 * one will be the first to read. */
static void prefetch_next(const CurlComponent *component, Line line)
{
    prefetch_line(component->base, line.at, line.count);
    if (component->out->data != component->base->data)
        prefetch_line(component->out, line.at, line.count);
    if (component->current)
        prefetch_line(component->current, line.at, line.count);
    for (const CurlTerm *term = component->term; term < component->term + component->terms; term++) {
        const Banded *matrix = term->difference;
        int at[AXES] = {line.at[X], line.at[Y], line.at[Z]};
        if (matrix->axis == Z)
            continue;
        at[matrix->axis] = matrix->column[at[matrix->axis] + matrix->width - 1];
        prefetch_line(term->in, at, line.count);
    }
}

void KERNEL(curl_line)(const CurlComponent *component, Line line)
{
    if (component->out->size[Y] > 1)
        prefetch_next(component, line);
    _Alignas(VECTOR_BYTES) Real derivative[2][MAX_LINE];
    for (int t = 0; t < component->terms; t++) {
        const CurlTerm *term = &component->term[t];
        KERNEL(line_product)(derivative[t], term->difference, term->in, line);
        absorb(derivative[t], component, term, line);
    }
    UNROLL
    for (int terms = 0; terms <= 2; terms++) {
        if (terms != component->terms)
            continue;
        if (component->current)
            combine(component, derivative, line, terms, true);
        else
            combine(component, derivative, line, terms, false);
    }
}
