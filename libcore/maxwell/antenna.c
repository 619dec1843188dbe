#include "libcore/maxwell/antenna.h"

#include "libcore/banded/product.h"
#include "libcore/base/constants.h"
#include "libcore/base/memory.h"
#include "libcore/maxwell/axis_values.h"

#include <stdlib.h>

Status antenna_allocate(Antenna *antenna, const Grid *grid)
{
    FOR_EACH_PATTERN(c, grid)
    {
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

/* It is smooth, so that the field rises gently, and yet passes all waves that are longer than 0.6 reaches. */
static double bump(int reach, double cells)
{
    return fabs(cells) < reach ? pow(cos(M_PI * cells / (2 * reach)), 6) : 0;
}

double antenna_gain(int reach, double k, bool half)
{
    double gain = 0;
    for (int n = -reach; n < reach; n++)
        gain += bump(reach, n + 0.5 * half) * cos(k * (n + 0.5 * half));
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
    double *value;
} Profile;

static void profile_free(Profile *profile)
{
    free(profile->value);
}

/* Zeros on those of an axis's points that are within `reach` of a node. */
static Status profile_create(Profile *profile, const Axis *axis, int points, int node, int reach)
{
    bool wraps = axis_is_periodic(axis);
    profile->first = wraps ? node - reach : max_int(0, node - reach);
    profile->count =
        max_int(0, (wraps ? node + reach + 1 : min_int(points, node + reach + 1)) - profile->first);
    return ALLOCATE(profile->value, profile->count);
}

/* An antenna's bump at one time. */
typedef struct {
    double centre; /* a node number, with a fraction */
    int reach;
} Bump;

static Status find_level(Profile *level, Bump sheet, const Axis *axis, bool half)
{
    TRY(profile_create(level, axis, axis_points(axis, half), (int)floor(sheet.centre), sheet.reach));
    for (int n = 0; n < level->count; n++)
        level->value[n] = bump(sheet.reach, level->first + n + 0.5 * half - sheet.centre);
    return STATUS_OK;
}

/* The bump on the points that `difference` reads, and its slope on those that it writes. */
static Status find_profiles(Profile *level, Profile *slope, Bump sheet, const Grid *grid,
                            const Banded *difference)
{
    const Axis *axis = &grid->axis[Z];
    int rows = difference->rows;
    TRY(find_level(level, sheet, axis, difference->from_half));
    TRY(profile_create(slope, axis, rows, (int)floor(sheet.centre), sheet.reach + banded_reach(difference)));
    for (int n = 0, row = slope->first; n < slope->count; n++, row++) {
        const double *weight = banded_row(difference, (row % rows + rows) % rows);
        for (int j = 0, column = row + difference->first - level->first; j < difference->width; j++, column++)
            if (column >= 0 && column < level->count)
                slope->value[n] += weight[j] * level->value[column];
        slope->value[n] /= grid_spacing(grid, Z);
    }
    return STATUS_OK;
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
static Status emit_vector(const Field field[COMPONENTS], int first, const Antenna *antenna, Bump sheet,
                          const Emitter *emitter, const double *phasor)
{
    const Grid *grid = emitter->grid, *plane = &emitter->plane;
    const Banded *difference = &emitter->operators->matrix[first == EX ? DIFF_TO_NODE : DIFF_TO_HALF][Z];
    SCOPED(profile_free) Profile level = {0};
    SCOPED(profile_free) Profile slope = {0};
    TRY(find_profiles(&level, &slope, sheet, grid, difference));
    Field convergence = field_view(&emitter->convergence, plane, yee_stagger(first + Z));
    field_clear(&convergence);
    for (int a = X; a < Z; a++) {
        Field pattern = field_view(&emitter->pattern[a], plane, yee_stagger(first + a));
        field_clear(&pattern);
        field_contract(&pattern, &antenna->term[first + a], phasor);
        add_sheet(&field[first + a], &grid->axis[Z], &pattern, &slope);
        if (!plane->axis[a].cells)
            continue;
        Field part = banded_apply(
            &emitter->slope, operators_difference(emitter->operators, a, pattern.stagger), &pattern, plane);
        field_add(&convergence, (Real)(-1 / grid_spacing(grid, a)), &part);
    }
    add_sheet(&field[first + Z], &grid->axis[Z], &convergence, &level);
    return STATUS_OK;
}

/* Adds q·curl(A ẑ) to the same. */
static Status emit_across(const Field field[COMPONENTS], int first, const Antenna *antenna, Bump sheet,
                          const Emitter *emitter, const double *phasor)
{
    const Grid *grid = emitter->grid, *plane = &emitter->plane;
    int source = first == EX ? BZ : EZ;
    SCOPED(profile_free) Profile level = {0};
    TRY(find_level(&level, sheet, &grid->axis[Z], first == BX));
    Field potential = field_view(&emitter->convergence, plane, yee_stagger(source));
    field_clear(&potential);
    field_contract(&potential, &antenna->term[source], phasor);
    FOR_EACH_AXIS(a, plane) {
        Field slope =
            banded_apply(&emitter->slope, operators_difference(emitter->operators, a, potential.stagger),
                         &potential, plane);
        Field pattern = field_view(&emitter->pattern[a], plane, slope.stagger);
        field_clear(&pattern);
        field_add(&pattern, (Real)((a == Y ? 1 : -1) / grid_spacing(grid, a)), &slope);
        add_sheet(&field[first + X + Y - a], &grid->axis[Z], &pattern, &level);
    }
    return STATUS_OK;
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
    double centre = (double)(antenna->node - emitter->grid->axis[Z].shift) + antenna->offset +
                    antenna->speed * (time - antenna->epoch);
    const Bump sheet = {fmax(-MAX_AXIS_CELLS, fmin(centre, 2 * MAX_AXIS_CELLS)), antenna->reach};
    for (int first = EX; first <= BX; first += AXES) {
        TRY(emit_vector(field, first, antenna, sheet, emitter, phasor));
        if (grid_is_boosted(emitter->grid))
            TRY(emit_across(field, first, antenna, sheet, emitter, phasor));
    }
    axis_values_update(field, emitter->grid, emitter->operators);
    return STATUS_OK;
}
