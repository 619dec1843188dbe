#include "libcore/grid/field.h"

#include "libcore/base/memory.h"
#include "libcore/grid/harmonics.h"

enum { LINE_VALUES = CACHE_LINE / sizeof(Real), CACHE_COLOURS = 61 };

/* An odd number of cache lines, so that neighbouring rows and planes fall into different cache sets. */
static ptrdiff_t padded(ptrdiff_t values)
{
    return ((values + LINE_VALUES - 1) / LINE_VALUES | 1) * LINE_VALUES;
}

/* The values from the first row of the halos to the last. */
static ptrdiff_t span_of(const Field *field)
{
    return field->stride[X] * (field->size[X] + 2 * field->halo[X]);
}

static ptrdiff_t halo_offset(const Field *field)
{
    return field->halo[X] * field->stride[X] + field->halo[Y] * field->stride[Y];
}

static Status find_memory(Field *field)
{
    ptrdiff_t margin = FIELD_OVERREACH + CACHE_COLOURS * LINE_VALUES;
    field->memory = field->data = NULL;
    const Backend *backend = BACKEND_OF(field);
    TRY(backend->allocate(backend, &field->memory, (size_t)(span_of(field) + 2 * margin), sizeof(Real)));
    /* Large arrays all start on a huge page; each gets its own offset, for the same reason. */
    ptrdiff_t colour = (ptrdiff_t)(((uintptr_t)field->memory >> 21) % CACHE_COLOURS) * LINE_VALUES;
    field->data = field->memory + FIELD_OVERREACH + colour + halo_offset(field);
    return STATUS_OK;
}

static Status allocate(Field *field)
{
    const int *size = field->size, *halo = field->halo;
    ptrdiff_t *stride = field->stride;
    stride[Z] = 1;
    stride[Y] = padded(size[Z] + 2 * halo[Z]);
    stride[X] = padded(stride[Y] * (size[Y] + 2 * halo[Y]));
    return find_memory(field);
}

static void set_stagger(Field *field, const Grid *grid, Stagger stagger)
{
    field->stagger = ON_NODES;
    FOR_EACH_AXIS(a, grid)
        field->stagger |= stagger & 1U << a;
    for (int a = 0; a < AXES; a++)
        field->size[a] = axis_held(&grid->axis[a], is_half(stagger, a));
}

Status field_create(Field *field, const Grid *grid, Stagger stagger)
{
    *field = (Field){.backend = grid->backend};
    FOR_EACH_MESH_AXIS(a, grid)
        field->halo[a] = PARTICLE_HALO;
    set_stagger(field, grid, ON_NODES);
    TRY(allocate(field));
    set_stagger(field, grid, stagger);
    return STATUS_OK;
}

Status field_create_block_on(Field *field, const int size[AXES], const Backend *backend)
{
    *field = (Field){.size = {size[X], size[Y], size[Z]}, .backend = backend};
    return allocate(field);
}

Status field_create_block(Field *field, const int size[AXES])
{
    return field_create_block_on(field, size, NULL);
}

Status field_mirror(Field *copy, const Field *field, const Backend *backend)
{
    *copy = *field;
    if (!field->data)
        return STATUS_OK;
    copy->backend = backend;
    TRY(find_memory(copy));
    field_refresh(copy, field);
    return STATUS_OK;
}

void field_refresh(const Field *copy, const Field *field)
{
    const Backend *backend = BACKEND_OF(BACKEND_OF(copy)->is_host ? field : copy);
    if (field->data)
        backend->copy(backend, copy->data - halo_offset(field), field->data - halo_offset(field),
                      sizeof(Real) * (size_t)span_of(field));
}

Field field_part(const Field *field, int axis, int from, int to)
{
    Field part = *field;
    part.memory = NULL;
    part.data += from * field->stride[axis];
    part.size[axis] = to - from;
    return part;
}

Status field_create_like(Field *field, const Field *model, int axis, int points)
{
    *field = *model;
    field->size[axis] = points;
    return allocate(field);
}

Field field_view(const Field *field, const Grid *grid, Stagger stagger)
{
    Field view = *field;
    view.memory = NULL;
    set_stagger(&view, grid, stagger);
    return view;
}

void field_free(Field *field)
{
    BACKEND_OF(field)->release(BACKEND_OF(field), field->memory);
    *field = (Field){0};
}

double field_share(const Field *field, const Grid *grid, const int at[AXES])
{
    double share = 1;
    for (int a = 0; a < AXES; a++)
        share *= axis_share(&grid->axis[a], grid->axis[a].start + at[a], is_half(field->stagger, a));
    return share;
}

bool field_vanishes(const Field *field, const Grid *grid, const int at[AXES])
{
    if (grid_is_cylindrical(grid) && at[X] == 0 && !is_half(field->stagger, X) &&
        harmonic_mode(at[Y]) != is_half(field->stagger, Y))
        return true; /* on the axis, Ez has only the mode 0, and Eθ and Br only the mode 1 */
    FOR_EACH_MESH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        int node = axis->start + at[a];
        if ((node == 0 || node == axis->cells) && !is_half(field->stagger, a) &&
            axis_image(axis, node, false, ODD).sign == 0)
            return true;
    }
    return false;
}

double field_position(const Field *field, const Grid *grid, int axis, int index)
{
    return axis_position(&grid->axis[axis],
                         grid->axis[axis].start + index + 0.5 * is_half(field->stagger, axis));
}

double field_bytes(const Grid *grid)
{
    double values = (double)sizeof(Real) * max_int(1, grid->axis[Y].harmonics);
    FOR_EACH_MESH_AXIS(a, grid)
        values *= axis_held(&grid->axis[a], false) + 2 * PARTICLE_HALO + (a == Z ? LINE_VALUES : 0);
    return values;
}
