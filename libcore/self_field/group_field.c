#include "libcore/self_field/group_field.h"

#include "libcore/maxwell/coupling.h"
#include "libcore/maxwell/multipole.h"
#include "libcore/maxwell/ring_potential.h"
#include "libcore/maxwell/steady.h"
#include "libcore/particles/charge_density.h"
#include "libcore/self_field/far_field.h"

/* The static part is the fraction 1/γ² of the charge. Below this it is not worth a solution. */
static const double least_static_fraction = 0.01;

/* As fractions of the distance to the walls: the offset and the r.m.s. radius of a bunch that is on the axis.
 */
static const double largest_offset = 0.02, largest_radius = 0.3;

/* The density that the fields see. */
static Status deposit_group(const Field *density, double factor, const VelocityGroup *group, const Grid *grid,
                            const Operators *operators)
{
    const Species *species = group->species;
    SCOPED(field_free) Field first = {0}, second = {0};
    TRY(field_create(&first, grid, ON_NODES));
    TRY(field_create(&second, grid, ON_NODES));
    factor *= species_source(species);
    if (!group->cut_count)
        deposit_species(density, operators->scheme.shape, species, grid, factor);
    else
        FOR_EACH_MEMBER(each, group, grid)
    deposit_particle(density, operators->scheme.shape, &species->tiles[each.tile], &each.place, each.index,
                     factor);
    source_filter(density, grid, operators, (Field[]){first, second});
    return STATUS_OK;
}

/* Whether the walls of a transverse axis lie evenly around the group and its mirror image, and well clear of
 * it. */
static bool is_centred(const VelocityGroup *group, const Grid *grid, int a)
{
    const Axis *axis = &grid->axis[a];
    if (!axis->layer[LOW] && !axis->layer[HIGH])
        return true;
    double wall[SIDES] = {axis_position(axis, 0), axis_position(axis, axis->cells)}, moment[3] = {0};
    double centre = (wall[LOW] + wall[HIGH]) / 2;
    bool mirrored = false;
    for (int side = LOW; side < SIDES; side++)
        if (axis_reflects(axis, side)) {
            if (axis->boundary[side] != BOUNDARY_MIRROR)
                return false;
            centre = wall[side];
            mirrored = true;
        }
    double reach = fmax(wall[HIGH] - centre, centre - wall[LOW]);
    FOR_EACH_MEMBER(each, group, grid)
    {
        const double *value = each.particle.value;
        double offset = (axis_metres(axis, value[POSITION + a]) - centre) / reach;
        moment[0] += fabs(value[WEIGHT]);
        moment[1] += mirrored ? 0 : fabs(value[WEIGHT]) * offset;
        moment[2] += fabs(value[WEIGHT]) * square(offset);
    }
    grid_sum_each(grid, moment, 3);
    return fabs(moment[1]) < largest_offset * moment[0] && moment[2] < square(largest_radius) * moment[0];
}

/* Around a bunch that runs along the z axis, grounded walls take up an even charge that has no field inside.
 */
static bool needs_open_walls(const MovingCharge *charge, const Grid *grid)
{
    const VelocityGroup *group = charge->group;
    if (charge->grounded || !grid_absorbs(grid) || steady_sheet_axis(grid, group->velocity) != AXES)
        return false;
    if (grid_is_cylindrical(grid))
        return cylinder_is_open(grid);
    bool is_plasma = group->species->recipe.density > 0;
    return is_plasma || group->velocity[X] != 0 || group->velocity[Y] != 0 || !is_centred(group, grid, X) ||
           !is_centred(group, grid, Y);
}

/* Of factor times the group at this velocity. Without `lines`, which a cylinder leaves empty, the walls are
 * grounded. */
static Status add_steady(const Field field[COMPONENTS], double factor, const double velocity[AXES],
                         const VelocityGroup *group, const LineCharges *lines, const State *state)
{
    SCOPED(steady_free) SteadyMotion motion = {0};
    TRY(steady_create(&motion, &state->grid, &state->operators, velocity));
    for (const ParityPart *part = motion.part; part < motion.part + motion.count; part++) {
        TRY(deposit_group(&part->charge, factor, group, &part->grid, part->operators));
        if (lines && grid_is_cylindrical(&part->grid))
            TRY(ring_potential_set_walls(&part->potential, &part->charge, &part->grid, velocity[Z]));
        else if (lines)
            TRY(line_charges_set_walls(&part->potential, factor, lines, &part->grid, motion.velocity));
    }
    return steady_add_field(&motion, field);
}

/* Makes div E that of factor times the group, by an electrostatic field between grounded walls. */
static Status match_charge(const Field electric[AXES], double factor, const MovingCharge *charge,
                           const State *state)
{
    const Grid *grid = &state->grid;
    SCOPED(calculus_free) Calculus calculus = {0};
    SCOPED(field_free) Field density = {0}, residual = {0};
    TRY(calculus_create(&calculus, grid, &state->operators, true));
    TRY(field_create(&density, grid, ON_NODES));
    TRY(field_create(&residual, grid, ON_NODES));
    TRY(deposit_group(&density, factor, charge->group, grid, &state->operators));
    for (int pass = 0; pass < 2; pass++) { /* the second removes the rounding of the first */
        field_copy(&residual, &density);
        divergence_subtract(&calculus, &residual, electric);
        TRY(steady_drop_uniform(&residual, grid, charge->group->velocity));
        double found = grid_maximum(grid, field_peak(&residual));
        TRY(poisson_add_field(&calculus, electric, &residual,
                              fmax(0.1 * charge->allowed, sqrt(REAL_EPSILON) * found)));
    }
    return STATUS_OK;
}

Status group_field_create(Field field[COMPONENTS], const State *state, const MovingCharge *charge)
{
    const Grid *grid = &state->grid;
    const VelocityGroup *group = charge->group;
    TRY(components_create(field, grid, true));
    SCOPED(line_charges_free) LineCharges lines = {0};
    bool open = needs_open_walls(charge, grid);
    if (open && !grid_is_cylindrical(grid))
        TRY(line_charges_create(&lines, group, grid));
    TRY(add_steady(field, charge->fraction, group->velocity, group, open ? &lines : NULL, state));

    double at_rest = 1;
    FOR_EACH_AXIS(a, grid)
        at_rest -= square(group->velocity[a]);
    if (at_rest <= least_static_fraction || !grid_absorbs(grid))
        at_rest = 0;
    /* The static part is taken out with the walls that the static solution will have: open here, grounded
     * below. */
    if (open && at_rest > 0 && (grid_is_open(grid) || cylinder_is_open(grid)))
        TRY(add_steady(field, -at_rest * charge->fraction, (double[AXES]){0}, group, &lines, state));
    return match_charge(field, (1 - at_rest) * charge->fraction, charge, state);
}

static bool is_in_layer(const Field *field, const Grid *grid, int a, const int at[AXES])
{
    return at[a] < axis_held_layer(&grid->axis[a], LOW) ||
           at[a] >= field->size[a] - axis_held_layer(&grid->axis[a], HIGH);
}

/* No trace stays if a component is the sum of its two memories. In a corner they share it as they would share
 * a wave that goes the charge's way. So they do everywhere for one that has no part in a divergence. */
static void remember(const Field *memory, const Field *field, const Grid *grid, int component, int a,
                     const double velocity[AXES])
{
    int other = AXES - a - component % AXES;
    double own = square(velocity[a]), both = own + square(velocity[other]);
    bool diverges = grid->axis[component % AXES].cells && !grid->axis[component % AXES].harmonics;
    double shared = both > 0 ? own / both : diverges ? 0.5 : 0;
    FOR_EACH_POINT(in_layer, memory->size) {
        int at[AXES] = {in_layer[X], in_layer[Y], in_layer[Z]};
        at[a] += at[a] < axis_held_layer(&grid->axis[a], LOW) ? 0 : field->size[a] - memory->size[a];
        double fraction = diverges && !is_in_layer(field, grid, other, at) ? 1 : shared;
        *field_at(memory, in_layer) += (Real)fraction * *field_at(field, at);
    }
}

/* Whether the other axes are periodic or absent. */
static bool is_only_way_out(const Grid *grid, int axis)
{
    FOR_EACH_AXIS(a, grid)
        if (axis_is_periodic(&grid->axis[a]) == (a == axis))
            return false;
    return grid->axis[axis].cells;
}

Status group_field_add(State *state, const Field field[COMPONENTS], const double velocity[AXES])
{
    const Grid *grid = &state->grid;
    for (int c = 0; c < COMPONENTS; c++) {
        field_add(&state->field[c], 1, &field[c]);
        FOR_EACH_AXIS(a, grid) {
            if (a == c % AXES || grid->axis[a].harmonics)
                continue;
            /* The uniform field of a current sheet stands still in the layers, and needs no memory. */
            if (is_only_way_out(grid, a))
                TRY(subtract_means(&field[c], grid, a));
            remember(&state->pml.memory[c][a], &field[c], grid, c, a, velocity);
        }
    }
    return STATUS_OK;
}
