#include "libcore/analysis/mode_sum.h"

#include "libcore/grid/bricks.h"
#include "libcore/grid/cylinder.h"

/* A field, and what it is multiplied by: 1, cos θ and sin θ in these shares. */
typedef struct {
    const Field *field;
    Stagger native;
    int taps;
    double plain, of_cosine, of_sine;
} Term;

static void add_row(Real *row, const Term *term, double x, double y, const Grid *cylinder,
                    const NodeRange *held)
{
    const Axis *r = &cylinder->axis[X];
    double radius = hypot(x, y), harmonic[MAX_HARMONICS] = {0};
    if (radius > axis_position(r, axis_edge(r, HIGH)) + 1e-9 * r->spacing)
        return;
    const Azimuth azimuth = radius > 0 ? (Azimuth){x / radius, y / radius} : (Azimuth){1, 0};
    const RadialTaps taps = radial_taps(r, radius, term->taps, false, term->native);
    harmonics_at(harmonic, term->field->size[Y], azimuth, 1);
    double factor = term->plain + term->of_cosine * azimuth.cos + term->of_sine * azimuth.sin;
    for (int h = 0; h < term->field->size[Y]; h++)
        for (int n = 0; n < taps.count; n++) {
            const Real *values =
                field_row(term->field, taps.index[n], h) + held->first[Z] - cylinder->axis[Z].start;
            Real weight = (Real)(factor * harmonic[h] * taps.weight[harmonic_mode(h) % 2][n]);
            for (ptrdiff_t z = 0; z < held->count[Z]; z++)
                row[z] += weight * values[z * held->stride[Z]];
        }
}

static Status sum_terms(Field *block, const Term *terms, int count, const Grid *cylinder,
                        const NodeRange *range)
{
    const Grid grid = grid_as_cartesian(cylinder);
    const NodeRange held = range_held((int[AXES]){0}, range, &grid);
    TRY(field_create_block(block, held.count));
#pragma omp parallel for if (worth_threads(held.count))
    for (int i = 0; i < held.count[X]; i++)
        for (int j = 0; j < held.count[Y]; j++)
            for (const Term *term = terms; term < terms + count; term++)
                add_row(field_row(block, i, j), term, axis_position(&grid.axis[X], range_node(&held, X, i)),
                        axis_position(&grid.axis[Y], range_node(&held, Y, j)), cylinder, &held);
    return STATUS_OK;
}

Status mode_sum_component(Field *block, const Field nodes[COMPONENTS], int component, const Grid *cylinder,
                          const NodeRange *range)
{
    int a = component % AXES, radial = component - a;
    const Term along = {&nodes[component], yee_stagger(component), MAX_INTERPOLATED, .plain = 1};
    const Term across[Z] = {
        {&nodes[radial], yee_stagger(radial), MAX_INTERPOLATED, 0, a == X, a == Y},
        {&nodes[radial + Y], yee_stagger(radial + Y), MAX_INTERPOLATED, 0, a == Y, -(a == X)}};
    return a == Z ? sum_terms(block, &along, 1, cylinder, range)
                  : sum_terms(block, across, Z, cylinder, range);
}

/* It is interpolated linearly, which keeps it positive. */
Status mode_sum_density(Field *block, const Field *density, const Grid *cylinder, const NodeRange *range)
{
    return sum_terms(block, &(Term){density, ON_NODES, 2, .plain = 1}, 1, cylinder, range);
}
