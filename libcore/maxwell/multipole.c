#include "libcore/maxwell/multipole.h"

#include "libcore/base/lagrange.h"
#include "libcore/parallel/domain.h"

/* The multipoles are point charges on a lattice of this size, which has all moments up to the fourth power of
 * each coordinate. A periodic axis is averaged over. Lengths are in m. */
enum { POINTS = 5 };

typedef struct {
    const Grid *grid;
    int size[AXES], dimensions;
    double start[AXES], step[AXES];
    double charge[POINTS][POINTS][POINTS];
} Lattice;

static bool is_open(const Axis *axis)
{
    return axis->layer[LOW] || axis->layer[HIGH];
}

bool grid_is_open(const Grid *grid)
{
    bool open = false;
    FOR_EACH_AXIS(a, grid) {
        if (grid->axis[a].radial)
            return false;
        if (axis_reflects(&grid->axis[a], LOW) && axis_reflects(&grid->axis[a], HIGH))
            return false;
        open |= is_open(&grid->axis[a]);
    }
    return open;
}

/* The side on which an axis has a hard wall, or SIDES. */
static int hard_side(const Axis *axis)
{
    return axis_reflects(axis, LOW) ? LOW : axis_reflects(axis, HIGH) ? HIGH : SIDES;
}

static double wall_position(const Axis *axis, int side)
{
    return axis_position(axis, axis_edge(axis, side));
}

/* The lattice spans the bulk of the charge and its image, but stays inside the layers. */
static void place_lattice(Lattice *lattice, const Field *charge, int a)
{
    const Axis *axis = &lattice->grid->axis[a];
    int hard = hard_side(axis);
    double low = wall_position(axis, LOW), high = wall_position(axis, HIGH), moment[3] = {0};
    double origin = hard == SIDES ? (low + high) / 2 : wall_position(axis, hard);
    FOR_EACH_POINT(at, charge->size) {
        double amount = fabs(*field_at(charge, at)) * node_volume(lattice->grid, at),
               x = axis_position(axis, axis->start + at[a]) - origin;
        moment[0] += amount;
        moment[1] += hard == SIDES ? amount * x : 0;
        moment[2] += amount * x * x;
    }
    grid_sum_each(lattice->grid, moment, 3);
    double reach = fmax(origin - low, high - origin),
           centre = fmin(fmax(moment[1] / moment[0], -reach), reach);
    double width = fmax(1.6 * sqrt(fmax(0, moment[2] / moment[0] - square(centre))), axis->spacing);
    lattice->start[a] = origin + fmax(centre - width, -reach);
    lattice->step[a] = (origin + fmin(centre + width, reach) - lattice->start[a]) / (POINTS - 1);
    lattice->size[a] = POINTS;
    lattice->dimensions++;
}

/* What a unit density on a node, with its image, gives to each point of the lattice along an axis. */
static void share_out(double share[POINTS], const Lattice *lattice, int a, int index)
{
    const Axis *axis = &lattice->grid->axis[a];
    if (!is_open(axis)) {
        share[0] =
            axis->cells ? axis->spacing / (axis_position(axis, axis->cells) - axis_position(axis, 0)) : 1;
        return;
    }
    int hard = hard_side(axis);
    double place = (axis_position(axis, axis->start + index) - lattice->start[a]) / lattice->step[a];
    double image = hard == SIDES ? 0 : axis->boundary[hard] == BOUNDARY_MIRROR ? 1 : -1;
    for (int j = 0; j < POINTS; j++)
        share[j] = axis->spacing * (lagrange_weight(POINTS, j, place) +
                                    image * lagrange_weight(POINTS, POINTS - 1 - j, place));
}

static void gather_moments(Lattice *lattice, const Field *charge)
{
    /* z outermost, so that a plane is summed before it is shared out along z. */
    for (int z = 0; z < charge->size[Z]; z++) {
        double share[AXES][POINTS], plane[POINTS][POINTS] = {{0}};
        for (int x = 0; x < charge->size[X]; x++) {
            double row[POINTS] = {0};
            for (int y = 0; y < charge->size[Y]; y++) {
                const int at[AXES] = {x, y, z};
                if (*field_at(charge, at) == 0)
                    continue;
                share_out(share[Y], lattice, Y, y);
                for (int j = 0; j < lattice->size[Y]; j++)
                    row[j] += share[Y][j] * *field_at(charge, at) * node_volume(lattice->grid, at);
            }
            share_out(share[X], lattice, X, x);
            for (int n = 0; n < lattice->size[X] * POINTS; n++)
                plane[n / POINTS][n % POINTS] += share[X][n / POINTS] * row[n % POINTS];
        }
        share_out(share[Z], lattice, Z, z);
        FOR_EACH_POINT(point, lattice->size)
            lattice->charge[point[X]][point[Y]][point[Z]] += plane[point[X]][point[Y]] * share[Z][point[Z]];
    }
    grid_sum_each(lattice->grid, (double *)lattice->charge, POINTS * POINTS * POINTS);
}

/* In the unit of the charge density times m². */
static double potential_at(const Lattice *lattice, const double position[AXES])
{
    double sum = 0;
    FOR_EACH_POINT(point, lattice->size) {
        double r2 = 0;
        for (int a = 0; a < AXES; a++)
            r2 += lattice->size[a] > 1 ? square(position[a] - lattice->start[a] - point[a] * lattice->step[a])
                                       : 0;
        double green = lattice->dimensions == 1   ? -sqrt(r2) / 2
                       : lattice->dimensions == 2 ? -log(r2 / square(lattice->grid->wavelength)) / (4 * M_PI)
                                                  : 1 / (4 * M_PI * sqrt(r2));
        sum += lattice->charge[point[X]][point[Y]][point[Z]] * green;
    }
    return sum;
}

/* The folded difference takes the wall to be at zero. A constant has no slope, so its row sums say what is
 * missing. */
static void lift_wall(const Field *normal, const Lattice *lattice, const Banded *difference, int side)
{
    const Grid *grid = lattice->grid;
    int a = difference->axis, rows = min_int(banded_reach(difference) + 1, difference->rows / 2);
    double unit = 2 * M_PI / (grid->wavelength * grid->axis[a].spacing);
    int face[AXES] = {normal->size[X], normal->size[Y], normal->size[Z]};
    face[a] = 1;
    FOR_EACH_POINT(at, face) {
        if (field_vanishes(normal, grid, at))
            continue;
        double position[AXES];
        for (int b = 0; b < AXES; b++)
            position[b] = axis_position(&grid->axis[b],
                                        b == a ? side * grid->axis[a].cells : grid->axis[b].start + at[b]);
        double potential = unit * potential_at(lattice, position);
        for (int n = 0; n < rows; n++) {
            int row = side == LOW ? n : difference->rows - 1 - n;
            double sum = 0;
            for (int j = 0; j < difference->width; j++)
                sum += banded_row(difference, row)[j];
            field_at(normal, at)[(row - grid->axis[a].start) * normal->stride[a]] += (Real)(potential * sum);
        }
    }
}

void multipole_lift(const Field electric[AXES], const Field *charge, const Grid *grid,
                    const Operators *operators)
{
    Lattice lattice = {.grid = grid, .size = {1, 1, 1}};
    FOR_EACH_AXIS(a, grid)
        if (is_open(&grid->axis[a]))
            place_lattice(&lattice, charge, a);
    gather_moments(&lattice, charge);
    FOR_EACH_AXIS(a, grid)
        for (int side = LOW; side < SIDES; side++)
            if (axis_held_layer(&grid->axis[a], side))
                lift_wall(&electric[a], &lattice, &operators->matrix[DIFF_TO_HALF][a], side);
}
