#include "libcore/loading/quadrature.h"

#include "libcore/grid/field.h"

/* Bisection keeps up to MAX_PARTS parts that hold structure. It stops when they can change the amount by less
 * than a tolerance, or at the precision of a position. */
enum { MAX_PARTS = 256, MAX_HALVINGS = 40 };
static const double plane_tolerance = 1e-11, line_tolerance = 1e-3, doubtful_fraction = 0.01;

/* An oblique or curved surface doubles or quadruples the parts with each bisection. Once there are more than
 * FEW_PARTS, each is integrated along lines that cross the surface, which find a layer of any thickness.
 * Lines can miss a wire or a grain, so those are followed up to MANY_PARTS. */
enum { FEW_PARTS = 8, MANY_PARTS = 64, LINES = 4 };

/* A box, or a line that stands for one. */
typedef struct {
    Box box;
    double volume;
} Part;

typedef struct {
    Density *density;
    const double *corner;
    double lot;
    Integral integral;
} Quadrature;

/* Only the places of particles must have a valid density, so that a profile may end with the last of them. */
static double valid_density(Density *density, const double position[AXES])
{
    double value;
    Status status = density_at(&value, density, position);
    if (!status.error)
        return value * cell_stretch(density->grid, position);
    status_free(&status);
    return 0;
}

/* Each part replaces the drawn one with a probability of its share of the sum so far. What is left of the lot
 * is uniform again. */
static void draw(Quadrature *quadrature, const Box *box, double amount)
{
    double share = amount / quadrature->integral.amount;
    if (quadrature->lot < share || share == 1) {
        quadrature->integral.drawn = *box;
        quadrature->lot /= share;
    } else {
        quadrature->lot = (quadrature->lot - share) / (1 - share);
    }
}

/* By the Gauss-Legendre rule of 1 to 3 points. */
static void add_smooth(Quadrature *quadrature, const Part *part, int order)
{
    static const double node[3][3] = {
        {0.5}, {0.21132486540518713, 0.78867513459481287}, {0.11270166537925831, 0.5, 0.88729833462074169}};
    static const double weight[3][3] = {{1}, {0.5, 0.5}, {5.0 / 18, 8.0 / 18, 5.0 / 18}};
    Density *density = quadrature->density;
    const Box *box = &part->box;
    int points[AXES];
    for (int a = 0; a < AXES; a++)
        points[a] = density->varies[a] && !density->multilinear && box->high[a] > box->low[a] ? order : 1;
    double amount = 0;
    FOR_EACH_POINT(at, points) {
        double position[AXES], term = part->volume;
        for (int a = 0; a < AXES; a++) {
            position[a] = box->low[a] + node[points[a] - 1][at[a]] * (box->high[a] - box->low[a]);
            term *= weight[points[a] - 1][at[a]];
        }
        term *= valid_density(density, position);
        amount += term;
        for (int a = 0; a < AXES; a++)
            quadrature->integral.moment[a] += term * (position[a] - quadrature->corner[a]);
    }
    quadrature->integral.amount += amount;
    if (amount > 0)
        draw(quadrature, box, amount);
}

static Part half_of(Part part, int axis, int side)
{
    double middle = (part.box.low[axis] + part.box.high[axis]) / 2;
    (side == LOW ? part.box.high : part.box.low)[axis] = middle;
    part.volume /= 2;
    return part;
}

/* Adds the part if it is smooth, and returns whether it is not. */
static bool holds_structure(Interval *bounds, Quadrature *quadrature, const Part *part)
{
    *bounds = profile_bounds(quadrature->density, &part->box, 0);
    if (bounds->high <= 0)
        return false;
    quadrature->integral.broken |= bounds->broken;
    if (!interval_is_rough(bounds))
        add_smooth(quadrature, part, bounds->low == bounds->high ? 2 : 3);
    return interval_is_rough(bounds);
}

/* For structure that depends on one axis alone. */
static void bisect_along(Quadrature *quadrature, const Part *whole, int axis, double tolerance)
{
    Part parts[2][MAX_PARTS];
    parts[0][0] = *whole;
    Integral *integral = &quadrature->integral;
    const double before = integral->amount;
    double found = 0, open = INFINITY; /* of the profile: at least so much is there, and so much may be */
    int count = 1, halvings = 0;
    for (; count && 2 * count <= MAX_PARTS && halvings < MAX_HALVINGS && open > tolerance * found;
         halvings++) {
        const Part *from = parts[halvings % 2];
        Part *to = parts[(halvings + 1) % 2];
        int kept = 0;
        open = 0;
        for (int n = 0; n < 2 * count; n++) {
            Interval bounds;
            to[kept] = half_of(from[n / 2], axis, n % 2);
            if (holds_structure(&bounds, quadrature, &to[kept]))
                open += (bounds.high - fmax(0, bounds.low)) * to[kept++].volume;
            else if (bounds.low > 0)
                found += bounds.low * to[kept].volume;
        }
        count = kept;
    }
    const double certain = integral->amount;
    bool crowded = 2 * count > MAX_PARTS;
    for (int n = 0; n < count; n++)
        add_smooth(quadrature, &parts[halvings % 2][n], crowded ? 3 : 1);
    integral->unresolved |= crowded && open > doubtful_fraction * found;
    integral->singular |= halvings == MAX_HALVINGS && found > 0 &&
                          integral->amount - certain > doubtful_fraction * (integral->amount - before);
}

static int rough_axes(const Interval *bounds)
{
    return (bounds->rough[X] > 0) + (bounds->rough[Y] > 0) + (bounds->rough[Z] > 0);
}

/* Of two that tie, as at 45°, always the later: lines then join up from part to part. */
static int steepest_axis(const Interval *bounds)
{
    int steepest = Z;
    for (int a = Y; a >= X; a--)
        steepest = bounds->rough[a] > 1.01F * bounds->rough[steepest] ? a : steepest;
    return steepest;
}

static void integrate_lines(Quadrature *quadrature, const Part *part, const Interval *bounds)
{
    int along = steepest_axis(bounds), lines[AXES];
    for (int a = 0; a < AXES; a++)
        lines[a] = a == along || !(bounds->rough[a] > 0) ? 1 : rough_axes(bounds) == 2 ? LINES : LINES / 2;
    FOR_EACH_POINT(at, lines) {
        Part line = {part->box, part->volume / LINES};
        for (int a = 0; a < AXES; a++)
            if (lines[a] > 1)
                line.box.low[a] = line.box.high[a] =
                    part->box.low[a] + (at[a] + 0.5) / lines[a] * (part->box.high[a] - part->box.low[a]);
        Interval on_line;
        if (holds_structure(&on_line, quadrature, &line))
            bisect_along(quadrature, &line, along, line_tolerance);
    }
}

typedef struct {
    Part part[MANY_PARTS << AXES];
    Interval bounds[MANY_PARTS << AXES];
    int count;
} Parts;

/* Adds the part, or lists it if its structure depends on several axes. */
static void sort_out(Parts *open, Quadrature *quadrature, const Part *part)
{
    Interval bounds;
    if (!holds_structure(&bounds, quadrature, part))
        return;
    if (rough_axes(&bounds) == 1) {
        bisect_along(quadrature, part, steepest_axis(&bounds), plane_tolerance);
        return;
    }
    open->part[open->count] = *part;
    open->bounds[open->count++] = bounds;
}

static void sort_out_halves(Parts *open, Quadrature *quadrature, const Part *part, const Interval *bounds)
{
    int halves[AXES];
    for (int a = 0; a < AXES; a++)
        halves[a] = 1 + (bounds->rough[a] > 0);
    FOR_EACH_POINT(side, halves) {
        Part piece = *part;
        for (int a = 0; a < AXES; a++)
            piece = halves[a] > 1 ? half_of(piece, a, side[a]) : piece;
        sort_out(open, quadrature, &piece);
    }
}

static bool is_grain(const Parts *open, const Box *whole)
{
    for (int n = 0; n < open->count; n++)
        for (int a = 0; a < AXES; a++)
            if (open->bounds[n].rough[a] > 0 &&
                (open->part[n].box.low[a] == whole->low[a] || open->part[n].box.high[a] == whole->high[a]))
                return false;
    return true;
}

/* The parts stay few around a point or a corner, and close in on it. */
static void integrate_profile(Quadrature *quadrature, const Part *whole)
{
    Parts lists[2], *open = lists;
    open->count = 0;
    sort_out(open, quadrature, whole);
    bool is_wire = false;
    for (int level = 1; open->count && open->count <= MANY_PARTS && level < MAX_HALVINGS / 2; level++) {
        if (open->count > FEW_PARTS && !is_wire && !is_grain(open, &whole->box))
            break;
        const Parts *coarse = open;
        open = &lists[level % 2];
        open->count = 0;
        bool oblique = true;
        for (int n = 0; n < coarse->count; n++) {
            sort_out_halves(open, quadrature, &coarse->part[n], &coarse->bounds[n]);
            oblique &= rough_axes(&coarse->bounds[n]) == AXES;
        }
        is_wire = oblique && open->count < 2.5 * coarse->count; /* a surface would give four times as many */
    }
    for (int n = 0; n < open->count; n++) {
        const Interval *bounds = &open->bounds[n];
        quadrature->integral.unresolved |=
            is_wire && open->count > MANY_PARTS && bounds->low < 0.1 * bounds->high;
        integrate_lines(quadrature, &open->part[n], bounds);
    }
}

static Part part_of(const Box *box, const Grid *grid)
{
    Part part = {*box, 1};
    FOR_EACH_MESH_AXIS(a, grid)
        part.volume *= box->high[a] - box->low[a];
    return part;
}

/* NOLINTNEXTLINE(misc-no-recursion): one level for each axis. */
static void cut_at_knots(Quadrature *quadrature, Box box, int axis)
{
    const Density *density = quadrature->density;
    if (axis == AXES) {
        const Part part = part_of(&box, density->grid);
        if (density->recipe->profile)
            integrate_profile(quadrature, &part);
        else
            add_smooth(quadrature, &part, 2);
        return;
    }
    for (;;) {
        Box piece = box;
        piece.high[axis] = density_next_knot(density, &box, axis);
        cut_at_knots(quadrature, piece, axis + 1);
        if (piece.high[axis] >= box.high[axis])
            return;
        quadrature->integral.broken = true;
        box.low[axis] = piece.high[axis];
    }
}

Integral density_integral(Density *density, const Box *box, double lot)
{
    Quadrature quadrature = {density, box->low, .lot = lot};
    cut_at_knots(&quadrature, *box, X);
    return quadrature.integral;
}

double smooth_integral(Density *density, const Box *box)
{
    Quadrature quadrature = {density, box->low, .lot = 0};
    const Part part = part_of(box, density->grid);
    add_smooth(&quadrature, &part, 2);
    return quadrature.integral.amount;
}
