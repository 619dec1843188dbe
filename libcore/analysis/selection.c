#include "libcore/analysis/selection.h"

#include "libcore/analysis/particle_filter.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Copies the position that the formula holds to the start of a row, and returns the place after it. */
static double *start_row(double *row, const Formula *filter, const Grid *grid)
{
    FOR_EACH_AXIS(a, grid)
        *row++ = filter->value[FORMULA_X + a];
    return row;
}

static void blocks_free(Field (*blocks)[MAX_KEPT])
{
    for (int n = 0; n < MAX_KEPT; n++)
        field_free(&(*blocks)[n]);
}

/* The nodes to be listed: those of a range, and along a mirrored axis their images too. */
typedef struct {
    NodeRange range;
    int count[AXES], before[AXES]; /* with the images; and the images that come before the range */
    Mirrors turned;                /* the axes that are cut beyond their mirror */
} Lattice;

static Status lattice_create(Lattice *lattice, const State *state, const Cut *cut, Mirrors mirrors)
{
    const Grid *grid = &state->grid;
    *lattice = (Lattice){.range = state_nodes(state)};
    const NodeRange *range = &lattice->range;
    double at[AXES];
    for (int a = 0; a < AXES; a++) {
        bool beyond = is_mirrored(mirrors, a) && is_beyond_mirror(&grid->axis[a], cut->at[a]);
        at[a] = beyond ? -cut->at[a] : cut->at[a];
        lattice->turned |= beyond ? 1U << a : 0;
    }
    const NodeRange held = *range;
    TRY(range_narrow(&lattice->range, grid, at, cut->stride));
    for (int a = 0; a < AXES; a++) {
        lattice->count[a] = range->count[a];
        if (!is_mirrored(mirrors, a) || !isnan(at[a]) || held.count[a] == 1)
            continue;
        bool below = axis_mirror_at_zero(&grid->axis[a]) == LOW;
        bool on_mirror =
            below ? range->first[a] == 0 : range_node(range, a, range->count[a] - 1) == grid->axis[a].cells;
        int images = range->count[a] - on_mirror;
        lattice->count[a] += images;
        lattice->before[a] = below ? images : 0;
    }
    return STATUS_OK;
}

/* Finds the node of the range that a point of the lattice stands for, and returns the image that it lies in.
 */
static Mirrors lattice_node(int node[AXES], const Lattice *lattice, const int at[AXES])
{
    Mirrors image = lattice->turned;
    for (int a = 0; a < AXES; a++) {
        node[a] = at[a] - lattice->before[a];
        if (node[a] < 0 || node[a] >= lattice->range.count[a]) {
            node[a] = lattice->count[a] - 1 - at[a] - lattice->before[a];
            image |= 1U << a;
        }
    }
    return image;
}

Status select_nodes(RowSink *sink, void *context, const State *state, const Cut *cut, Mirrors mirrors,
                    const Part *parts, int count)
{
    const Grid *grid = &state->grid;
    Lattice lattice;
    TRY(lattice_create(&lattice, state, cut, mirrors));
    const NodeRange *range = &lattice.range;
    SCOPED(formula_free) Formula filter = {0};
    SCOPED(components_free) Field seen[COMPONENTS] = {0};
    SCOPED(blocks_free) Field kept[MAX_KEPT] = {0};
    TRY(status_within("--where", formula_create(&filter, cut->where ? cut->where : "1", grid->wavelength,
                                                component_names)));
    filter.value[FORMULA_T] = state->time;
    for (int c = 0; c < COMPONENTS; c++)
        if (filter.used[FORMULA_EXTRA + c])
            TRY(component_on_nodes(&seen[c], state, c, range));
    double unit[MAX_KEPT];
    for (int n = 0; n < count; n++) {
        TRY(part_on_nodes(&kept[n], state, parts[n], range));
        unit[n] = parts[n].kind == PART_DENSITY ? critical_density(grid->wavelength)
                                                : component_unit(grid, parts[n].index);
    }
    TRY(sink(context, NULL));
    FOR_EACH_POINT(point, lattice.count) {
        int at[AXES];
        Mirrors image = lattice_node(at, &lattice, point);
        for (int a = 0; a < AXES; a++)
            filter.value[FORMULA_X + a] =
                (is_mirrored(image, a) ? -1 : 1) * axis_position(&grid->axis[a], range_node(range, a, at[a]));
        for (int c = 0; c < COMPONENTS; c++)
            if (seen[c].data)
                filter.value[FORMULA_EXTRA + c] =
                    image_sign(grid, c, image) * component_unit(grid, c) * *field_at(&seen[c], at);
        double wanted, row[AXES + MAX_KEPT], *values = start_row(row, &filter, grid);
        TRY(formula_evaluate(&wanted, &filter));
        for (int n = 0; n < count; n++)
            values[n] = (parts[n].kind == PART_DENSITY ? 1 : image_sign(grid, parts[n].index, image)) *
                        unit[n] * *field_at(&kept[n], at);
        if (wanted != 0)
            TRY(sink(context, row));
    }
    return STATUS_OK;
}

typedef struct {
    int64_t id;
    double row[AXES + PARTICLE_VARIABLES];
} Picked;

static int compare_ids(const void *a, const void *b)
{
    int64_t first = ((const Picked *)a)->id, second = ((const Picked *)b)->id;
    return (first > second) - (first < second);
}

Status select_particles(RowSink *sink, void *context, const State *state, const Species *species,
                        const Cut *cut, Mirrors mirrors)
{
    SCOPED(formula_free) Formula filter = {0};
    TRY(status_within("--where", particle_formula_create(&filter, cut->where, state)));
    OWNED Picked *picked = NULL;
    size_t count = 0, capacity = 0;
    FOR_EACH_PARTICLE(each, species, &state->grid) {
        if (!survives_stride(each.particle.id, cut->stride[Z]))
            continue;
        FOR_EACH_IMAGE(image, mirrors) {
            const Particle particle = particle_image(each.particle, image);
            double wanted = 0;
            TRY(particle_evaluate(&wanted, &filter, &particle, species, &state->grid));
            if (wanted == 0)
                continue;
            if (count == capacity)
                TRY(RESIZE(picked, capacity = 2 * capacity + 64));
            picked[count].id = particle.id;
            memcpy(start_row(picked[count++].row, &filter, &state->grid), filter.value + FORMULA_EXTRA,
                   sizeof(double) * PARTICLE_VARIABLES);
        }
    }
    if (count)
        qsort(picked, count, sizeof *picked, compare_ids);
    TRY(sink(context, NULL));
    for (size_t n = 0; n < count; n++)
        TRY(sink(context, picked[n].row));
    return STATUS_OK;
}
