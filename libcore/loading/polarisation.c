#include "libcore/loading/polarisation.h"

#include "libcore/base/memory.h"
#include "libcore/grid/harmonics.h"
#include "libcore/maxwell/axis_values.h"
#include "libcore/maxwell/coupling.h"
#include "libcore/maxwell/modes.h"
#include "libcore/particles/shape.h"

Status polarisation_create(Polarisation *polarisation, State *state, double from, double to, bool along_z)
{
    *polarisation = (Polarisation){.state = state};
    const Grid *grid = &state->grid;
    int size[AXES] = {1, max_int(1, grid->axis[Y].harmonics), 1}, *corner = polarisation->corner;
    FOR_EACH_MESH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        double zero = polarisation->node_zero[a] = axis->origin + (double)(axis->shift + axis->start);
        int held = axis_held(axis, false);
        int first = a == Z ? (int)fmin(fmax(floor(from - zero), 0), held) : 0,
            end = a == Z ? (int)fmin(fmax(ceil(to - zero), first), held) : held;
        corner[a] = first - PARTICLE_HALO;
        size[a] = end + PARTICLE_HALO - corner[a];
    }
    FOR_EACH_AXIS(a, grid)
        if (a != Z || along_z)
            TRY(field_create_block(&polarisation->flux[a], size));
    return field_create_block(&polarisation->background, size);
}

void polarisation_free(Polarisation *polarisation)
{
    field_free(&polarisation->background);
    for (int a = 0; a < AXES; a++)
        field_free(&polarisation->flux[a]);
}

/* Along one axis: the shapes of a particle and of the middle of its cell, and the sum of their difference. */
typedef struct {
    int first, nodes;
    double here[MAX_HARMONICS], middle[MAX_HARMONICS], crossed[MAX_HARMONICS];
} Displacement;

/* Returns the first node. */
static int find_shape(Real weight[MAX_SHAPE + 1], int order, double position)
{
    double coordinate = position + 0.5 * (1 - order), whole = floor(coordinate);
    shape_weights(order, (Real)(coordinate - whole), weight);
    return (int)whole;
}

static Displacement displacement_of(int order, double position, double middle)
{
    Real here[MAX_SHAPE + 1], there[MAX_SHAPE + 1];
    int own = find_shape(here, order, position), other = find_shape(there, order, middle);
    Displacement shift = {.first = min_int(own, other), .nodes = order + 1 + (own != other)};
    for (int k = 0; k <= order; k++) {
        shift.here[k + (own > other)] = here[k];
        shift.middle[k + (other > own)] = there[k];
    }
    for (int k = 0; k + 1 < shift.nodes; k++)
        shift.crossed[k] = (k ? shift.crossed[k - 1] : 0) + shift.middle[k] - shift.here[k];
    return shift;
}

/* Along θ, the middle of a cell is the whole ring. */
static Displacement displacement_around(int harmonics, double turns)
{
    Displacement shift = {.nodes = harmonics, .middle = {1}};
    harmonics_at(shift.here, harmonics, azimuth_of(turns), 2);
    for (int h = 1; h < harmonics; h++)
        shift.crossed[h] = harmonic_sign(h) * shift.here[harmonic_partner(h)] / harmonic_mode(h);
    return shift;
}

static void deposit_product(const Field *block, const Displacement shift[AXES], double amount,
                            const double *x, const double *y, const double *z)
{
    if (!block->data || amount == 0)
        return;
    for (int i = 0; i < shift[X].nodes; i++)
        for (int j = 0; j < shift[Y].nodes; j++) {
            Real *row = field_row(block, shift[X].first + i, shift[Y].first + j) + shift[Z].first;
            for (int k = 0; k < shift[Z].nodes; k++)
                row[k] += (Real)(amount * x[i] * y[j] * z[k]);
        }
}

void polarisation_add(const Polarisation *polarisation, const double position[AXES],
                      const double middle[AXES], double fixed, double moved)
{
    const State *state = polarisation->state;
    Displacement shift[AXES];
    for (int a = 0; a < AXES; a++) {
        double zero = polarisation->node_zero[a];
        const Axis *axis = &state->grid.axis[a];
        shift[a] = axis->harmonics ? displacement_around(axis->harmonics, position[a])
                   : axis->cells
                       ? displacement_of(state->operators.scheme.shape, position[a] - zero, middle[a] - zero)
                       : (Displacement){0, 1, {1}, {1}, {0}};
        shift[a].first -= polarisation->corner[a];
    }
    /* It moves along z, then y, then x. */
    const Displacement *x = &shift[X], *y = &shift[Y], *z = &shift[Z];
    deposit_product(&polarisation->flux[Z], shift, moved, x->middle, y->middle, z->crossed);
    deposit_product(&polarisation->flux[Y], shift, moved, x->middle, y->crossed, z->here);
    deposit_product(&polarisation->flux[X], shift, moved, x->crossed, y->here, z->here);
    deposit_product(&polarisation->background, shift, fixed, x->here, y->here, z->here);
}

static Status add_block(const Field *field, const Field *block, const int corner[AXES])
{
    SCOPED(field_free) Field resident = {0};
    TRY(field_mirror(&resident, block, field->backend));
    Field part = *field;
    for (int a = 0; a < AXES; a++)
        part = field_part(&part, a, corner[a],
                          min_int(corner[a] + block->size[a], field->size[a] + field->halo[a]));
    field_add(&part, 1, &resident);
    return STATUS_OK;
}

/* With spectral derivatives, the filter lacks the factor from a two-point difference to the scheme's own. */
static Status suit_to_spectral(const Field *flux, const Grid *grid, const Scheme *scheme, int axis)
{
    SCOPED(modes_free) Modes modes = {0};
    OWNED double *amplitude = NULL;
    TRY(modes_create(&modes, grid, scheme));
    TRY(ALLOCATE(amplitude, modes.count));
    modes_analyse(&modes, amplitude, flux);
    size_t n = 0;
    FOR_EACH_POINT(mode, modes.size) {
        double k = modes.k[axis][mode[axis]];
        amplitude[n++] *= k != 0 ? 2 * sin(k / 2) / k : 1;
    }
    modes_synthesise(&modes, flux, amplitude);
    return STATUS_OK;
}

Status polarisation_apply(const Polarisation *polarisation, const Operators *operators)
{
    State *state = polarisation->state;
    const Grid *grid = &state->grid;
    TRY(add_block(&state->background, &polarisation->background, polarisation->corner));
    double peak = 0;
    for (int a = 0; a < AXES; a++)
        peak = fmax(peak, polarisation->flux[a].data ? field_peak(&polarisation->flux[a]) : 0);
    if (grid_maximum(grid, peak) == 0)
        return STATUS_OK;
    SCOPED(components_free) Field spare[COMPONENTS] = {0};
    const Field *flux = spare + AXES;
    for (int a = 0; a < AXES; a++) {
        TRY(field_create(&spare[a], grid, ON_NODES));
        TRY(field_create(&spare[AXES + a], grid, yee_stagger(EX + a)));
        if (polarisation->flux[a].data)
            TRY(add_block(&flux[a], &polarisation->flux[a], polarisation->corner));
    }
    current_filter(flux, grid, operators, spare);
    for (int a = 0; a < AXES; a++) {
        if (!polarisation->flux[a].data)
            continue;
        if (operators->scheme.spectral)
            TRY(suit_to_spectral(&flux[a], grid, &operators->scheme, a));
        field_add(&state->field[EX + a], (Real)-grid_spacing(grid, a), &flux[a]);
    }
    axis_values_update(state->field, grid, operators);
    return STATUS_OK;
}
