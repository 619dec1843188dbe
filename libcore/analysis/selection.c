#include "libcore/analysis/selection.h"

#include "libcore/analysis/sieve.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Copies the position that the formula holds to the start of a row, and returns the place after it. */
static double *start_row(double *row, const Formula *sieve, const Grid *grid)
{
    FOR_EACH_AXIS(a, grid)
        *row++ = sieve->value[FORMULA_X + a];
    return row;
}

static void blocks_free(Field (*blocks)[MAX_KEPT])
{
    for (int n = 0; n < MAX_KEPT; n++)
        field_free(&(*blocks)[n]);
}

Status select_nodes(RowSink *sink, void *context, const State *state, const NodeRange *range,
                    const Part *parts, int count, const char *where)
{
    const Grid *grid = &state->grid;
    SCOPED(formula_free) Formula sieve = {0};
    SCOPED(components_free) Field seen[COMPONENTS] = {0};
    SCOPED(blocks_free) Field kept[MAX_KEPT] = {0};
    TRY(status_within("--where",
                      formula_create(&sieve, where ? where : "1", grid->wavelength, component_names)));
    sieve.value[FORMULA_T] = state->time;
    for (int c = 0; c < COMPONENTS; c++)
        if (sieve.used[FORMULA_EXTRA + c])
            TRY(component_on_nodes(&seen[c], state, c, range));
    double unit[MAX_KEPT];
    for (int n = 0; n < count; n++) {
        TRY(part_on_nodes(&kept[n], state, parts[n], range));
        unit[n] = parts[n].kind == PART_DENSITY ? critical_density(grid->wavelength)
                                                : component_unit(grid, parts[n].index);
    }
    TRY(sink(context, NULL));
    FOR_EACH_POINT(at, range->count) {
        for (int a = 0; a < AXES; a++)
            sieve.value[FORMULA_X + a] = axis_position(&grid->axis[a], range_node(range, a, at[a]));
        for (int c = 0; c < COMPONENTS; c++)
            if (seen[c].data)
                sieve.value[FORMULA_EXTRA + c] = component_unit(grid, c) * *field_at(&seen[c], at);
        double wanted, row[AXES + MAX_KEPT], *values = start_row(row, &sieve, grid);
        TRY(formula_evaluate(&wanted, &sieve));
        for (int n = 0; n < count; n++)
            values[n] = unit[n] * *field_at(&kept[n], at);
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

Status select_particles(RowSink *sink, void *context, const State *state, const Species *species, int stride,
                        const char *where)
{
    SCOPED(formula_free) Formula sieve = {0};
    TRY(status_within("--where", particle_formula_create(&sieve, where, state)));
    OWNED Picked *picked = NULL;
    size_t count = 0, capacity = 0;
    FOR_EACH_PARTICLE(walk, species, &state->grid) {
        bool passes = false;
        TRY(particle_passes(&passes, &sieve, stride, &walk.particle, &state->grid));
        if (!passes)
            continue;
        if (count == capacity)
            TRY(RESIZE(picked, capacity = 2 * capacity + 64));
        picked[count].id = walk.particle.id;
        memcpy(start_row(picked[count++].row, &sieve, &state->grid), sieve.value + FORMULA_EXTRA,
               sizeof(double) * PARTICLE_VARIABLES);
    }
    if (count)
        qsort(picked, count, sizeof *picked, compare_ids);
    TRY(sink(context, NULL));
    for (size_t n = 0; n < count; n++)
        TRY(sink(context, picked[n].row));
    return STATUS_OK;
}
