#include "libcore/analysis/selection.h"

#include "libcore/base/formula.h"
#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

const char *const particle_variables[] = {"ux", "uy", "uz", "gamma", "w", "id", NULL};

enum { PARTICLE_VARIABLES = LENGTH(particle_variables) - 1 };

Status node_range(NodeRange *range, const Grid *grid, const double at[AXES], const int stride[AXES])
{
    for (int a = 0; a < AXES; a++) {
        const Axis *axis = &grid->axis[a];
        int first = axis_edge(axis, LOW), last = axis_points(axis, false) - 1 - axis->layer[HIGH];
        if (!isnan(at[a])) {
            REQUIRE(axis->cells, "a %dD state has no %s axis", grid_dimensions(grid), axis_names[a]);
            double node = round(axis_cells(axis, at[a]) - axis->origin - (double)axis->shift);
            REQUIRE(node >= first && node <= axis_edge(axis, HIGH),
                    "%s = %g m lies outside the box, %g to %g m", axis_names[a], at[a],
                    axis_position(axis, first), axis_position(axis, axis_edge(axis, HIGH)));
            first = last = node > last ? 0 : (int)node;
        }
        range->first[a] = first;
        range->stride[a] = stride[a];
        range->count[a] = (last - first) / stride[a] + 1;
    }
    return STATUS_OK;
}

/* A formula that picks rows. Without a text it takes all. */
static Status sieve_create(Formula *sieve, const char *where, const State *state,
                           const char *const *variables)
{
    TRY(formula_create(sieve, where ? where : "1", state->grid.wavelength, variables));
    sieve->value[FORMULA_T] = state->time;
    return STATUS_OK;
}

/* Copies the position that the formula holds to the start of a row, and returns the place after it. */
static double *start_row(double *row, const Formula *sieve, const Grid *grid)
{
    FOR_EACH_AXIS(a, grid)
        *row++ = sieve->value[FORMULA_X + a];
    return row;
}

Status select_nodes(RowSink *sink, void *context, const State *view, const NodeRange *range,
                    const NodeColumn *columns, int count, const char *where)
{
    const Grid *grid = &view->grid;
    SCOPED(formula_free) Formula sieve = {0};
    TRY(sieve_create(&sieve, where, view, component_names));
    FOR_EACH_POINT(step, range->count) {
        int at[AXES];
        for (int a = 0; a < AXES; a++) {
            at[a] = range->first[a] + step[a] * range->stride[a];
            sieve.value[FORMULA_X + a] = axis_position(&grid->axis[a], at[a]);
        }
        for (int c = 0; c < COMPONENTS; c++)
            if (sieve.used[FORMULA_EXTRA + c])
                sieve.value[FORMULA_EXTRA + c] = component_unit(grid, c) * *field_at(&view->field[c], at);
        double wanted, row[AXES + MAX_KEPT], *values = start_row(row, &sieve, grid);
        TRY(formula_evaluate(&wanted, &sieve));
        for (int n = 0; n < count; n++)
            values[n] = columns[n].unit * *field_at(columns[n].field, at);
        if (wanted != 0)
            sink(context, row);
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

static void show_particle(Formula *sieve, const Particle *particle, const Grid *grid)
{
    const double *u = &particle->value[MOMENTUM];
    const double variables[PARTICLE_VARIABLES] = {u[X],
                                                  u[Y],
                                                  u[Z],
                                                  sqrt(1 + square(u[X]) + square(u[Y]) + square(u[Z])),
                                                  particle->value[WEIGHT] * species_weight_unit(grid),
                                                  (double)particle->id};
    memcpy(sieve->value + FORMULA_EXTRA, variables, sizeof variables);
    FOR_EACH_AXIS(a, grid)
        sieve->value[FORMULA_X + a] = axis_metres(&grid->axis[a], particle->value[POSITION + a]);
}

/* By a hash of the id, so that every frame keeps the same particles, and a lattice leaves no pattern. */
static bool survives_stride(int64_t id, int stride)
{
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    return (uint64_t)id * golden_ratio <= UINT64_MAX / (uint64_t)stride;
}

Status select_particles(RowSink *sink, void *context, const State *state, const Species *species, int stride,
                        const char *where)
{
    SCOPED(formula_free) Formula sieve = {0};
    TRY(sieve_create(&sieve, where, state, particle_variables));
    OWNED Picked *picked = NULL;
    size_t count = 0, capacity = 0;
    FOR_EACH_PARTICLE(walk, species, &state->grid) {
        double wanted;
        show_particle(&sieve, &walk.particle, &state->grid);
        TRY(formula_evaluate(&wanted, &sieve));
        if (wanted == 0 || !survives_stride(walk.particle.id, stride))
            continue;
        if (count == capacity)
            TRY(RESIZE(picked, capacity = 2 * capacity + 64));
        picked[count].id = walk.particle.id;
        memcpy(start_row(picked[count++].row, &sieve, &state->grid), sieve.value + FORMULA_EXTRA,
               sizeof(double) * PARTICLE_VARIABLES);
    }
    if (count)
        qsort(picked, count, sizeof *picked, compare_ids);
    for (size_t n = 0; n < count; n++)
        sink(context, picked[n].row);
    return STATUS_OK;
}
