/* Simple loops over fields, passed on to a GPU's kernels. */
#include "libcore/backend/gpu/loops.h"

static void clear(const Field *field)
{
    Field whole = *field;
    for (int a = 0; a < AXES; a++)
        whole = field_part(&whole, a, -field->halo[a], field->size[a] + field->halo[a]);
    GPU_OF(field)->combine(field_rows(&whole), false, 0, field_rows(NULL), whole.size);
}

static void copy(const Field *to, const Field *from)
{
    GPU_OF(to)->combine(field_rows(to), false, 1, field_rows(from), to->size);
}

static void add(const Field *to, Real factor, const Field *from)
{
    GPU_OF(to)->combine(field_rows(to), true, factor, field_rows(from), to->size);
}

static void shift(const Field *field, const Field *above)
{
    GPU_OF(field)->shift(field_rows(field), field_rows(above), field->size);
}

static void contract(const Field *plane, const Field *field, const double *weight)
{
    GPU_OF(field)->contract(field_rows(plane), field_rows(field), weight, field->size);
}

static void spread(const Field *field, const Field *plane, const double *weight)
{
    GPU_OF(field)->spread(field_rows(field), field_rows(plane), weight, field->size);
}

static bool is_within(const Field *field, Real limit)
{
    GPU_OF(field)->watch(field_rows(field), field->size, limit);
    return !GPU_OF(field)->is_alarmed();
}

static void pair_halos(const Field *face, int axis, const HaloPairs *pairs, bool folds)
{
    (void)axis;
    GPU_OF(face)->pair_halos(field_rows(face), face->size, pairs, folds);
}

static void pack(Real *values, const Field *block)
{
    GPU_OF(block)->pack(values, field_rows(block), block->size);
}

static void unpack(const Field *block, const Real *values, bool adds)
{
    GPU_OF(block)->unpack(field_rows(block), adds, values, block->size);
}

static void scatter(float *to, const ptrdiff_t *stride, const Field *from)
{
    GPU_OF(from)->scatter(to, stride, field_rows(from), from->size);
}

const FieldLoops gpu_field_loops = {clear,     copy,       add,  shift,  contract, spread,
                                    is_within, pair_halos, pack, unpack, scatter};
