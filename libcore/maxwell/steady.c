#include "libcore/maxwell/steady.h"

#include "libcore/banded/discretise.h"
#include "libcore/banded/product.h"
#include "libcore/base/memory_limit.h"
#include "libcore/parallel/domain.h"

/* The least 1/γ². Mixed derivatives cancel the others to this fraction, so they need a higher one. */
static const double least_contraction = 1e-14, least_oblique_contraction = 1e-8;

/* The residual over the peak of the charge. The preconditioner lacks the mixed derivatives, so each digit of
 * an oblique motion takes iterations in proportion to the lesser of γ and the number of cells across the box.
 */
static const double aligned_tolerance = 1e-11, oblique_tolerance = 1e-6;

static bool moves_along(const SteadyMotion *motion, int a)
{
    return motion->velocity[a] != 0 && motion->part[0].grid.axis[a].cells;
}

static void flip_walls(Axis *axis)
{
    for (int side = LOW; side < SIDES; side++)
        if (axis_reflects(axis, side))
            axis->boundary[side] =
                axis->boundary[side] == BOUNDARY_MIRROR ? BOUNDARY_CONDUCTOR : BOUNDARY_MIRROR;
}

/* Of a normal derivative. The two directions are each other's transposes under the cells' volumes, also on a
 * stretched axis, which keeps the equation symmetric and positive. */
static Status create_interpolation(Banded *matrix, const ParityPart *part, int a, bool to_half)
{
    const Axis *axis = &part->grid.axis[a];
    Stencil midpoint = stencil_midpoint(part->operators->scheme.order[a], to_half);
    TRY(banded_fold(matrix, &part->grid, a, &midpoint, EVEN));
    for (int i = 0; i < matrix->rows && axis_is_stretched(axis); i++)
        for (int j = 0; j < matrix->width; j++) {
            int column = axis_image(axis, i + matrix->first + j, !to_half, EVEN).index;
            banded_row(matrix, i)[j] *=
                sqrt(axis_slope(axis, column + 0.5 * !to_half) / axis_slope(axis, i + 0.5 * to_half));
        }
    return banded_prepare(matrix, &part->grid);
}

static Status create_part(SteadyMotion *motion, int n, const Operators *operators)
{
    ParityPart *part = &motion->part[n];
    const Grid *grid = &part->grid;
    part->grid = motion->part[0].grid;
    for (int a = 0; a < AXES; a++)
        if (n & motion->flip[a])
            flip_walls(&part->grid.axis[a]);
    if (n)
        TRY(discretise(&part->own, grid, operators->scheme));
    part->operators = n ? &part->own : operators;
    TRY(calculus_create(&part->calculus, grid, part->operators, true));
    TRY(field_create(&part->charge, grid, ON_NODES));
    TRY(field_create(&part->potential, grid, ON_NODES));
    FOR_EACH_AXIS(a, grid) {
        double speed = motion->velocity[a];
        part->calculus.weight[a] = fmax((1 - speed) * (1 + speed), least_contraction);
        TRY(field_create(&part->electric[a], grid, yee_stagger(EX + a)));
        if (!motion->is_oblique || speed == 0)
            continue;
        TRY(field_create(&part->gradient[a], grid, ON_NODES));
        TRY(create_interpolation(&part->to_node[a], part, a, false));
        TRY(create_interpolation(&part->to_half[a], part, a, true));
    }
    return STATUS_OK;
}

Status steady_create(SteadyMotion *motion, const Grid *grid, const Operators *operators,
                     const double velocity[AXES])
{
    *motion = (SteadyMotion){.count = 1, .part[0].grid = *grid};
    int directions = 0;
    double speed2 = 0;
    FOR_EACH_AXIS(a, grid) {
        directions += velocity[a] != 0;
        speed2 += square(velocity[a]);
        if (velocity[a] != 0 && (axis_reflects(&grid->axis[a], LOW) || axis_reflects(&grid->axis[a], HIGH))) {
            motion->flip[a] = motion->count;
            motion->count *= 2;
        }
    }
    motion->is_oblique = directions > 1;
    double slowed = motion->is_oblique ? fmin(1, sqrt((1 - least_oblique_contraction) / speed2)) : 1;
    for (int a = 0; a < AXES; a++)
        motion->velocity[a] = slowed * velocity[a];
    /* A part has two fields and E, two for its calculus, and three in the iteration. */
    int fields = 2 + motion->count * (7 + grid_dimensions(grid) + motion->is_oblique * directions);
    TRY(memory_require(comm_local_size(grid_comm(grid)), fields * field_bytes(grid),
                       "the field of a moving charge"));
    for (int n = 0; n < motion->count; n++)
        TRY(create_part(motion, n, operators));
    return field_create(&motion->spare, grid, ON_NODES);
}

void steady_free(SteadyMotion *motion)
{
    for (ParityPart *part = motion->part; part < motion->part + MAX_POTENTIALS; part++) {
        field_free(&part->charge);
        field_free(&part->potential);
        operators_free(&part->own);
        calculus_free(&part->calculus);
        for (int a = 0; a < AXES; a++) {
            banded_free(&part->to_node[a]);
            banded_free(&part->to_half[a]);
            field_free(&part->electric[a]);
            field_free(&part->gradient[a]);
        }
    }
    field_free(&motion->spare);
}

/* A folded matrix takes a potential to be zero on the wall behind a layer, and odd about it. This adds what
 * the stencil makes of the true value there, on the half points that are at most `depth` cells from the wall.
 */
static void add_wall_terms(const Field *to, double factor, const Stencil *stencil, const Field *from, int a,
                           int side, int depth)
{
    for (int n = 0; n < min_int(depth, to->size[a]); n++) {
        int row = side == LOW ? n : to->size[a] - 1 - n, wall = side == LOW ? 0 : from->size[a] - 1;
        double weight = 0;
        for (int j = 0; j < stencil->width; j++) {
            int beyond = (side == LOW ? -1 : 1) * (row + stencil->first + j - wall);
            weight += stencil->weight[j] * (beyond > 0 ? 2 : beyond == 0);
        }
        if (weight == 0)
            return;
        const Field plane = field_part(to, a, row, row + 1), on_wall = field_part(from, a, wall, wall + 1);
        field_add(&plane, (Real)(factor * weight), &on_wall);
    }
}

/* to += factor · ∂from/∂a, from the nodes. If the walls count only inside the layers, the derivatives commute
 * outside them. */
static void add_derivative(const ParityPart *part, const Field *to, double factor, const Field *from, int a,
                           bool only_in_layers)
{
    const Axis *axis = &part->grid.axis[a];
    derivative_add(&part->calculus, to, factor, from, a);
    for (int side = LOW; side < SIDES; side++) {
        if (!axis_held_layer(axis, side))
            continue;
        Stencil difference = scheme_difference(&part->operators->scheme, a, true);
        double spacing = grid_spacing(&part->grid, a) * axis_slope(axis, side * axis->cells);
        add_wall_terms(to, factor / spacing, &difference, from, a, side,
                       only_in_layers ? axis->layer[side] : difference.width);
    }
}

/* Zeroes the walls on which a quantity of this staggering vanishes. */
static void clear_walls(const Field *field, const Grid *grid)
{
    FOR_EACH_AXIS(a, grid)
        for (int side = LOW; side < SIDES; side++) {
            const Axis *axis = &grid->axis[a];
            if (is_half(field->stagger, a) || axis_has_neighbour(axis, side) ||
                axis_image(axis, side * axis->cells, false, ODD).sign)
                continue;
            int wall = side == LOW ? 0 : field->size[a] - 1;
            const Field plane = field_part(field, a, wall, wall + 1);
            field_scale(&plane, 0);
        }
}

/* The terms β_a·β_b·∂φ/∂b of E_a, for b other than a. */
static void add_mixed_terms(const SteadyMotion *motion, int n, int a)
{
    const ParityPart *part = &motion->part[n];
    field_clear(&motion->spare);
    for (int b = 0; b < AXES; b++)
        if (b != a && moves_along(motion, b))
            field_add(&motion->spare, (Real)motion->velocity[b],
                      &motion->part[n ^ motion->flip[a] ^ motion->flip[b]].gradient[b]);
    Field term = banded_apply(&part->calculus.scratch, &part->to_half[a], &motion->spare, &part->grid);
    field_add(&part->electric[a], (Real)motion->velocity[a], &term);
}

static void find_electric(const SteadyMotion *motion, const Field *potential)
{
    for (int n = 0; n < motion->count; n++) {
        const ParityPart *part = &motion->part[n];
        FOR_EACH_AXIS(a, &part->grid) {
            Field slope = field_view(&motion->spare, &part->grid, yee_stagger(EX + a));
            field_clear(&slope);
            add_derivative(part, &slope, 1, &potential[n], a, false);
            field_clear(&part->electric[a]);
            field_add(&part->electric[a], (Real)-part->calculus.weight[a], &slope);
            if (part->gradient[a].data)
                banded_apply(&part->gradient[a], &part->to_node[a], &slope, &part->grid);
        }
    }
    for (int n = 0; n < motion->count; n++)
        FOR_EACH_AXIS(a, &motion->part[n].grid) {
            if (motion->is_oblique && moves_along(motion, a))
                add_mixed_terms(motion, n, a);
            clear_walls(&motion->part[n].electric[a], &motion->part[n].grid);
        }
}

static void find_charges(const void *context, const Field *charge, const Field *potential)
{
    const SteadyMotion *motion = context;
    find_electric(motion, potential);
    for (int n = 0; n < motion->count; n++) {
        const ParityPart *part = &motion->part[n];
        field_clear(&charge[n]);
        FOR_EACH_AXIS(a, &part->grid)
            derivative_add(&part->calculus, &charge[n], 1, &part->electric[a], a);
    }
}

static void add_potentials(const void *context, double factor, const Field *potential)
{
    const SteadyMotion *motion = context;
    for (int n = 0; n < motion->count; n++)
        field_add(&motion->part[n].potential, (Real)factor, &potential[n]);
}

/* φ where component a of A lies, in the spare field. Along an absent axis that is on the nodes. */
static Status stagger_potential(Field *staggered, const SteadyMotion *motion, int a)
{
    const ParityPart *part = &motion->part[motion->flip[a]];
    const Grid *grid = &part->grid;
    if (!grid->axis[a].cells) {
        *staggered = field_view(&motion->spare, grid, yee_stagger(EX + a));
        field_copy(staggered, &part->potential);
        return STATUS_OK;
    }
    Stencil midpoint = stencil_midpoint(part->operators->scheme.order[a], true);
    SCOPED(banded_free) Banded to_half = {0};
    TRY(banded_from_stencil(&to_half, grid, a, &midpoint, ODD));
    *staggered = banded_apply(&motion->spare, &to_half, &part->potential, grid);
    for (int side = LOW; side < SIDES; side++)
        if (axis_held_layer(&grid->axis[a], side))
            add_wall_terms(staggered, 1, &midpoint, &part->potential, a, side, midpoint.width);
    return STATUS_OK;
}

/* Component a of A gives one term to each of the other two components of B. Along an absent axis it gives E
 * too. */
static Status add_vector_potential(const SteadyMotion *motion, const Field field[COMPONENTS], int a)
{
    const ParityPart *part = &motion->part[0];
    const Grid *grid = &part->grid;
    Field staggered = {0};
    TRY(stagger_potential(&staggered, motion, a));
    FOR_EACH_AXIS(b, grid)
        if (b != a) {
            const Field *magnetic = &field[BX + AXES - a - b];
            add_derivative(part, magnetic, (b == (a + 1) % AXES ? -1 : 1) * motion->velocity[a], &staggered,
                           b, true);
            clear_walls(magnetic, grid);
        }
    for (int b = 0; b < AXES && !grid->axis[a].cells; b++) {
        if (!moves_along(motion, b))
            continue;
        const ParityPart *other = &motion->part[motion->flip[b]];
        SCOPED(banded_free) Banded to_node = {0};
        TRY(create_interpolation(&to_node, other, b, false));
        Field slope = field_view(&motion->spare, grid, yee_stagger(EX + b));
        field_clear(&slope);
        add_derivative(other, &slope, 1, &other->potential, b, false);
        Field gradient = banded_apply(&part->calculus.scratch, &to_node, &slope, grid);
        field_add(&field[EX + a], (Real)(motion->velocity[a] * motion->velocity[b]), &gradient);
        clear_walls(&field[EX + a], grid);
    }
    return STATUS_OK;
}

int steady_sheet_axis(const Grid *grid, const double velocity[AXES])
{
    FOR_EACH_AXIS(a, grid) {
        bool confined = true;
        for (int b = 0; b < AXES; b++)
            confined &= b == a ? velocity[b] != 0 : velocity[b] == 0 && axis_is_closed(&grid->axis[b]);
        if (confined)
            return a;
    }
    return AXES;
}

Status steady_drop_uniform(const Field *charge, const Grid *grid, const double velocity[AXES])
{
    int axis = steady_sheet_axis(grid, velocity);
    bool closed =
        axis_is_closed(&grid->axis[X]) && axis_is_closed(&grid->axis[Y]) && axis_is_closed(&grid->axis[Z]);
    return axis != AXES || closed ? subtract_means(charge, grid, axis) : STATUS_OK;
}

Status steady_add_field(const SteadyMotion *motion, const Field field[COMPONENTS])
{
    const Grid *grid = &motion->part[0].grid;
    PoissonSystem system = {.count = motion->count,
                            .max_iterations = 1000,
                            .apply = find_charges,
                            .accept = add_potentials,
                            .context = motion};
    for (int a = 0; a < AXES && motion->is_oblique; a++)
        system.max_iterations += 100 * min_int(grid->axis[a].cells, 1 << 20);
    Field potential[MAX_POTENTIALS] = {0};
    for (int n = 0; n < motion->count; n++)
        potential[n] = motion->part[n].potential;
    find_electric(motion, potential);
    double peak = 0;
    for (int n = 0; n < motion->count; n++) {
        const ParityPart *part = &motion->part[n];
        peak = fmax(peak, grid_maximum(grid, field_peak(&part->charge)));
        divergence_subtract(&part->calculus, &part->charge, part->electric);
        TRY(steady_drop_uniform(&part->charge, &part->grid, motion->velocity));
        system.calculus[n] = &part->calculus;
        system.residual[n] = part->charge;
    }
    TRY(poisson_solve(&system, peak * (motion->is_oblique ? oblique_tolerance : aligned_tolerance)));

    find_electric(motion, potential);
    FOR_EACH_AXIS(a, grid)
        field_add(&field[EX + a], 1, &motion->part[0].electric[a]);
    for (int a = 0; a < AXES; a++)
        if (motion->velocity[a] != 0)
            TRY(add_vector_potential(motion, field, a));
    return STATUS_OK;
}
