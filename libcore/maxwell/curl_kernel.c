/* One line of one component in a stage of the propagator. */
#include "libcore/maxwell/curl.h"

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

static void absorb(Real *derivative, const CurlTerm *term, Line line, Real step)
{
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

void KERNEL(curl_line)(const CurlComponent *component, Line line)
{
    _Alignas(VECTOR_BYTES) Real derivative[2][MAX_LINE];
    for (int t = 0; t < component->terms; t++) {
        const CurlTerm *term = &component->term[t];
        KERNEL(line_product)(derivative[t], term->difference, term->in, line);
        absorb(derivative[t], term, line, component->step);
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
