#include "libcore/maxwell/antenna.h"

#include "libcore/banded/product.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"

Status antenna_allocate(Antenna *antenna, const Grid *grid)
{
    FOR_EACH_TRANSVERSE(c) {
        int size[AXES] = {0, 0, 2 * antenna->frequencies};
        for (int a = X; a < Z; a++)
            size[a] = axis_held(&grid->axis[a], is_half(yee_stagger(c), a));
        TRY(field_create_block(&antenna->term[c], size));
    }
    return STATUS_OK;
}

void antenna_free(Antenna *antenna)
{
    components_free(&antenna->term);
}

/* It is smooth, to keep the near field short, and yet passes all waves but the shortest. */
static double bump(double cells)
{
    return fabs(cells) < ANTENNA_REACH ? pow(cos(M_PI * cells / (2 * ANTENNA_REACH)), 6) : 0;
}

double antenna_gain(double k, bool half)
{
    double gain = 0;
    for (int n = -ANTENNA_REACH; n < ANTENNA_REACH; n++)
        gain += bump(n + 0.5 * half) * cos(k * (n + 0.5 * half));
    return gain;
}

Status emitter_create(Emitter *emitter, const Grid *grid, const Operators *operators)
{
    REQUIRE(!operators->scheme.spectral,
            "an antenna needs banded derivatives; leave out mkbanded --spectral");
    *emitter = (Emitter){.grid = grid, .operators = operators, .plane = *grid};
    emitter->plane.axis[Z] = (Axis){0};
    for (int a = X; a < Z; a++)
        TRY(field_create(&emitter->pattern[a], &emitter->plane, ON_NODES));
    TRY(field_create(&emitter->slope, &emitter->plane, ON_NODES));
    return field_create(&emitter->convergence, &emitter->plane, ON_NODES);
}

void emitter_free(Emitter *emitter)
{
    for (int a = X; a < Z; a++)
        field_free(&emitter->pattern[a]);
    field_free(&emitter->slope);
    field_free(&emitter->convergence);
}

/* Values on a run of points along z. */
typedef struct {
    int first, count;
    double value[2 * (ANTENNA_REACH + MAX_REACH) + 1];
} Profile;

/* The bump about a node, or if `difference` is given, its slope per cell. */
static Profile profile_of(const Axis *axis, int node, bool half, const Banded *difference)
{
    int reach = ANTENNA_REACH + (difference ? banded_reach(difference) : 0);
    int points = difference ? difference->rows : axis_points(axis, half);
    bool wraps = axis_is_periodic(axis);
    Profile profile = {.first = wraps ? node - reach : max_int(0, node - reach)};
    profile.count = (wraps ? node + reach + 1 : min_int(points, node + reach + 1)) - profile.first;
    for (int n = 0, row = profile.first; n < profile.count; n++, row++) {
        const double *weight = difference ? banded_row(difference, (row % points + points) % points) : NULL;
        profile.value[n] = difference ? 0 : bump(row + 0.5 * half - node);
        for (int j = 0; difference && j < difference->width; j++)
            profile.value[n] += weight[j] * bump(row + difference->first + j + 0.5 * half - node);
    }
    return profile;
}

/* On a periodic axis, the profile may come in pieces. */
static void add_sheet(const Field *field, const Axis *axis, const Field *pattern, const Profile *profile)
{
    int points = axis_points(axis, is_half(field->stagger, Z)),
        first = (profile->first % points + points) % points;
    for (first -= axis->start; first + profile->count > 0; first -= points) {
        int from = max_int(first, 0), to = min_int(first + profile->count, field->size[Z]);
        if (from >= to)
            continue;
        const Field part = field_part(field, Z, from, to);
        field_spread(&part, pattern, profile->value + (from - first));
    }
}

/* Of the three components from `first`, which is EX or BX. */
static void emit_vector(const Field field[COMPONENTS], int first, const Antenna *antenna,
                        const Emitter *emitter, const double *phasor)
{
    const Grid *grid = emitter->grid, *plane = &emitter->plane;
    const Banded *difference = emitter->operators->matrix[first == EX ? DIFF_TO_NODE : DIFF_TO_HALF];
    int node =
        (int)fmax(-2 * MAX_REACH, fmin((double)(antenna->node - grid->axis[Z].shift), 2 * MAX_AXIS_CELLS));
    const Profile level = profile_of(&grid->axis[Z], node, first == EX, NULL);
    Profile slope = profile_of(&grid->axis[Z], node, first == EX, &difference[Z]);
    for (int n = 0; n < slope.count; n++)
        slope.value[n] /= grid_spacing(grid, Z);
    Field convergence = field_view(&emitter->convergence, plane, yee_stagger(first + Z));
    field_clear(&convergence);
    for (int a = X; a < Z; a++) {
        Field pattern = field_view(&emitter->pattern[a], plane, yee_stagger(first + a));
        field_clear(&pattern);
        field_contract(&pattern, &antenna->term[first + a], phasor);
        add_sheet(&field[first + a], &grid->axis[Z], &pattern, &slope);
        if (!plane->axis[a].cells)
            continue;
        Field part = banded_apply(&emitter->slope, &difference[a], &pattern, plane);
        field_add(&convergence, (Real)(-1 / grid_spacing(grid, a)), &part);
    }
    add_sheet(&field[first + Z], &grid->axis[Z], &convergence, &level);
}

Status antenna_emit(const Field field[COMPONENTS], const Antenna *antenna, const Emitter *emitter,
                    double time, double dt)
{
    if (time < antenna->start || time > antenna->end)
        return STATUS_OK;
    OWNED double *phasor = NULL;
    TRY(ALLOCATE(phasor, 2 * antenna->frequencies));
    double step = dt * angular_frequency(emitter->grid->wavelength);
    for (int n = 0; n < antenna->frequencies; n++) {
        double phase = (antenna->lowest + n * antenna->spacing) * (time - antenna->epoch);
        phasor[2 * n] = step * cos(phase);
        phasor[2 * n + 1] = step * sin(phase);
    }
    emit_vector(field, EX, antenna, emitter, phasor);
    emit_vector(field, BX, antenna, emitter, phasor);
    return STATUS_OK;
}
