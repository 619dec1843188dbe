#include "libcore/analysis/compare.h"

#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

static void report(const Comparison *comparison, const char *owner, const char *name, double gap, double size)
{
    comparison->report(comparison->context, owner, name, gap == 0 ? 0 : gap / size);
}

static void compare_numbers(const Comparison *comparison, const char *owner, const char *name, double a,
                            double b)
{
    report(comparison, owner, name, fabs(a - b), fmax(fabs(a), fabs(b)));
}

static bool require_same(const Comparison *comparison, const char *owner, const char *name, bool same)
{
    report(comparison, owner, name, same ? 0 : INFINITY, 1);
    return same;
}

static bool compare_grids(const Comparison *comparison, const Grid *a, const Grid *b)
{
    bool matched = require_same(comparison, NULL, "wavelength", a->wavelength == b->wavelength);
    for (int n = 0; n < AXES; n++) {
        const Axis *p = &a->axis[n], *q = &b->axis[n];
        bool same = p->cells == q->cells && p->radial == q->radial && p->harmonics == q->harmonics;
        for (int side = LOW; p->cells && side < SIDES; side++)
            same &= p->boundary[side] == q->boundary[side] && p->layer[side] == q->layer[side];
        matched &= require_same(comparison, NULL, grid_axis_name(a, n), same);
        if (same && p->cells)
            report(comparison, NULL, grid_axis_name(a, n),
                   fmax(fabs(axis_position(p, 0) - axis_position(q, 0)),
                        fabs(axis_position(p, p->cells) - axis_position(q, q->cells))),
                   p->cells * p->spacing);
    }
    return matched;
}

static void compare_settings(const Comparison *comparison, const State *a, const State *b)
{
    require_same(comparison, NULL, "step", a->step == b->step);
    compare_numbers(comparison, NULL, "time", a->time, b->time);
    compare_numbers(comparison, NULL, "time_step", a->stepping.dt, b->stepping.dt);
    compare_numbers(comparison, NULL, "window_speed", a->stepping.window_speed, b->stepping.window_speed);
    for (int c = 0; c < COMPONENTS; c++)
        require_same(comparison, "external", component_names[c],
                     strcmp(a->external[c] ? a->external[c] : "", b->external[c] ? b->external[c] : "") == 0);
    require_same(comparison, NULL, "shape", a->operators.scheme.shape == b->operators.scheme.shape);
}

static double field_gap(const Field *a, const Field *b)
{
    double gap = 0;
    if (memcmp(a->size, b->size, sizeof a->size) != 0)
        return INFINITY;
    FOR_EACH_POINT(at, a->size)
        gap = fmax(gap, fabs((double)*field_at(a, at) - *field_at(b, at)));
    return gap;
}

/* All components share one size, or one that holds only rounding would differ wholly. */
static void compare_fields(const Comparison *comparison, const State *a, const State *b)
{
    double size = 0, charge = fmax(field_peak(&a->background), field_peak(&b->background));
    for (int c = 0; c < COMPONENTS; c++)
        size = fmax(size, fmax(field_peak(&a->field[c]), field_peak(&b->field[c])));
    for (int c = 0; c < COMPONENTS; c++) {
        double memory = 0;
        for (int n = 0; n < AXES; n++)
            memory = fmax(memory, field_gap(&a->pml.memory[c][n], &b->pml.memory[c][n]));
        report(comparison, NULL, grid_component_name(&a->grid, c), field_gap(&a->field[c], &b->field[c]),
               size);
        report(comparison, grid_component_name(&a->grid, c), "memory", memory, size);
    }
    FOR_EACH_SPECIES(species, a)
        charge = fmax(charge,
                      fabs(species->charge) * species->peak_density / critical_density(a->grid.wavelength));
    report(comparison, NULL, "background", field_gap(&a->background, &b->background), charge);
}

static void compare_antennas(const Comparison *comparison, const State *a, const State *b)
{
    bool matched = require_same(comparison, NULL, "antennas", a->antenna_count == b->antenna_count);
    for (int n = 0; matched && n < a->antenna_count; n++) {
        const Antenna *p = &a->antennas[n], *q = &b->antennas[n];
        double gap = 0, size = 0;
        FOR_EACH_TRANSVERSE(c) {
            gap = fmax(gap, field_gap(&p->term[c], &q->term[c]));
            size = fmax(size, field_peak(&p->term[c]));
        }
        require_same(comparison, "antenna", "node", p->node == q->node);
        compare_numbers(comparison, "antenna", "middle", p->middle, q->middle);
        report(comparison, "antenna", "term", gap, size);
    }
}

static void compare_matrices(const Comparison *comparison, const State *a, const State *b)
{
    for (int kind = 0; a->view == VIEW_NONE && kind < OPERATOR_KINDS; kind++)
        FOR_EACH_AXIS(n, &a->grid) {
            const Banded *p = &a->operators.matrix[kind][n], *q = &b->operators.matrix[kind][n];
            report(comparison, operator_info[kind].name, grid_axis_name(&a->grid, n), banded_distance(p, q),
                   fmax(banded_norm(p), banded_norm(q)));
        }
}

static int by_id(const void *a, const void *b)
{
    int64_t first = ((const Particle *)a)->id, second = ((const Particle *)b)->id;
    return (first > second) - (first < second);
}

static Status list_by_id(Particle **list, const Species *species, const Grid *grid)
{
    size_t count = 0;
    TRY(ALLOCATE(*list, species_count(species)));
    FOR_EACH_PARTICLE(each, species, grid)
        (*list)[count++] = each.particle;
    qsort(*list, count, sizeof **list, by_id);
    return STATUS_OK;
}

static Status compare_particles(const Comparison *comparison, const Species *a, const Grid *grid,
                                const Species *b, const Grid *other_grid)
{
    OWNED Particle *p = NULL, *q = NULL;
    TRY(list_by_id(&p, a, grid));
    TRY(list_by_id(&q, b, other_grid));
    int64_t count = species_count(a);
    bool same_ids = count == species_count(b);
    bool same_columns = a->optional_columns == b->optional_columns;
    for (int c = COLUMNS; same_columns && c < species_columns(a); c++)
        same_columns = strcmp(species_column_name(a, c), species_column_name(b, c)) == 0;
    int columns =
        require_same(comparison, a->name, "optional_columns", same_columns) ? species_columns(a) : COLUMNS;
    double gap[MAX_COLUMNS] = {0}, size[MAX_COLUMNS] = {0};
    for (int64_t n = 0; same_ids && n < count; n++) {
        same_ids = p[n].id == q[n].id;
        for (int c = 0; c < columns; c++) {
            double apart = p[n].value[c] - q[n].value[c];
            if (c < MOMENTUM && axis_is_periodic(&grid->axis[c]))
                apart = remainder(apart, grid->axis[c].cells);
            if (c < MOMENTUM && grid->axis[c].harmonics) /* the arc, over the radius of the box */
                apart *= 2 * M_PI * p[n].value[POSITION + X] / grid->axis[X].cells;
            gap[c] = fmax(gap[c], fabs(apart));
            size[c] = fmax(size[c], fmax(fabs(p[n].value[c]), fabs(q[n].value[c])));
        }
    }
    double momentum = fmax(size[MOMENTUM + X], fmax(size[MOMENTUM + Y], size[MOMENTUM + Z]));
    if (require_same(comparison, a->name, "id", same_ids))
        for (int c = 0; c < columns; c++)
            report(comparison, a->name, c < MOMENTUM ? grid_axis_name(grid, c) : species_column_name(a, c),
                   gap[c],
                   c < MOMENTUM ? grid->axis[c].cells
                   : c < WEIGHT ? momentum
                                : size[c]);
    return STATUS_OK;
}

static const Species *namesake(const Species *species, const State *state)
{
    FOR_EACH_SPECIES(other, state)
        if (strcmp(other->name, species->name) == 0)
            return other;
    return NULL;
}

Status compare_states(const Comparison *comparison, const State *a, const State *b)
{
    compare_settings(comparison, a, b);
    if (!require_same(comparison, NULL, "view", a->view == b->view) ||
        !compare_grids(comparison, &a->grid, &b->grid) ||
        !require_same(comparison, NULL, "nodes",
                      memcmp(&a->slice.nodes, &b->slice.nodes, sizeof(NodeRange)) == 0))
        return STATUS_OK;
    compare_fields(comparison, a, b);
    compare_numbers(comparison, "centroid", "energy", a->slice.centroid.energy, b->slice.centroid.energy);
    compare_antennas(comparison, a, b);
    compare_matrices(comparison, a, b);
    FOR_EACH_SPECIES(species, b)
        require_same(comparison, species->name, "species", namesake(species, a) != NULL);
    FOR_EACH_SPECIES(species, a) {
        const Species *other = namesake(species, b);
        if (!require_same(comparison, species->name, "species",
                          other && other->immobile == species->immobile && other->test == species->test &&
                              other->ballistic == species->ballistic))
            continue;
        compare_numbers(comparison, species->name, "charge_state", species->charge, other->charge);
        compare_numbers(comparison, species->name, "electron_masses", species->mass, other->mass);
        report(comparison, species->name, "density", field_gap(&species->density, &other->density),
               field_peak(&species->density));
        TRY(compare_particles(comparison, species, &a->grid, other, &b->grid));
    }
    return STATUS_OK;
}
