#include "libcore/self_field/far_field.h"

#include "libcore/base/memory.h"
#include "libcore/maxwell/poisson.h"
#include "libcore/parallel/domain.h"

#include <stdlib.h>

enum { ALONG = 0 };

/* Interpolation is cubic. The smoothing reaches this many slices, of which a cell has two. */
enum { TAPS = 4, SMOOTHING_REACH = 8 };

/* The lines span three standard deviations of the charge to either side, and are at most this many across. */
enum { LINES_IN_2D = 16, LINES_IN_3D = 6 };

/* The slices of the charge times those of the box, which sets the cost of the tables. Beyond it they thicken.
 */
static const double most_pairs = 2e6;

/* The step of the tables in the logarithm of the distance. */
static const double distance_step = 0.2;

static bool is_open(const Axis *axis)
{
    return axis->layer[LOW] || axis->layer[HIGH];
}

static double in_solver_units(const Grid *grid, double metres)
{
    return 2 * M_PI * metres / grid->wavelength;
}

static double node_position(const Grid *grid, int a, int node)
{
    return in_solver_units(grid, axis_position(&grid->axis[a], node));
}

static double axis_length(const Grid *grid, int a)
{
    return node_position(grid, a, grid->axis[a].cells) - node_position(grid, a, 0);
}

static double dot(const double a[AXES], const double b[AXES])
{
    return a[X] * b[X] + a[Y] * b[Y] + a[Z] * b[Z];
}

/* Adds the part of a vector that is normal to the directions so far, unless that is short. */
static void extend_basis(LineCharges *lines, double vector[AXES])
{
    double length = sqrt(dot(vector, vector));
    for (int n = 0; n < lines->dimensions; n++) {
        double along = dot(vector, lines->basis[n]);
        for (int a = 0; a < AXES; a++)
            vector[a] -= along * lines->basis[n][a];
    }
    double left = sqrt(dot(vector, vector));
    if (left <= 0.4 * length)
        return;
    for (int a = 0; a < AXES; a++)
        lines->basis[lines->dimensions][a] = vector[a] / left;
    lines->dimensions++;
}

static void choose_basis(LineCharges *lines, const Grid *grid, const double velocity[AXES])
{
    double along[AXES];
    for (int a = 0; a < AXES; a++)
        along[a] = is_open(&grid->axis[a]) ? velocity[a] : 0;
    extend_basis(lines, along);
    for (int a = 0; a < AXES; a++)
        if (is_open(&grid->axis[a]))
            extend_basis(lines, (double[]){a == X, a == Y, a == Z});
    FOR_EACH_AXIS(a, grid)
        lines->cell = hypot(lines->cell, lines->basis[ALONG][a] * grid_spacing(grid, a));
}

static void locate(double place[AXES], const LineCharges *lines, const Grid *grid, const Particle *particle)
{
    double position[AXES] = {0};
    FOR_EACH_AXIS(a, grid)
        position[a] = in_solver_units(grid, axis_metres(&grid->axis[a], particle->value[POSITION + a]));
    for (int n = 0; n < AXES; n++)
        place[n] = dot(lines->basis[n], position);
}

/* The range of a coordinate over the box and its images in the walls that reflect. */
static void box_range(double range[SIDES], const LineCharges *lines, const Grid *grid, int n)
{
    range[LOW] = range[HIGH] = 0;
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        double low = node_position(grid, a, 0) - axis_reflects(axis, LOW) * axis_length(grid, a);
        double high = node_position(grid, a, axis->cells) + axis_reflects(axis, HIGH) * axis_length(grid, a);
        range[LOW] += fmin(lines->basis[n][a] * low, lines->basis[n][a] * high);
        range[HIGH] += fmax(lines->basis[n][a] * low, lines->basis[n][a] * high);
    }
}

/* The place of the mirror that is normal to coordinate n, if there is one. */
static bool find_mirror(double *place, const LineCharges *lines, const Grid *grid, int n)
{
    FOR_EACH_AXIS(a, grid)
        for (int side = LOW; side < SIDES; side++)
            if (lines->basis[n][a] == 1 && grid->axis[a].boundary[side] == BOUNDARY_MIRROR) {
                *place = node_position(grid, a, side * grid->axis[a].cells);
                return true;
            }
    return false;
}

static void place_lines(LineCharges *lines, const VelocityGroup *group, const Grid *grid)
{
    double low[AXES] = {INFINITY, INFINITY, INFINITY}, high[AXES] = {-INFINITY, -INFINITY, -INFINITY};
    double moment[AXES][3] = {{0}};
    FOR_EACH_MEMBER(each, group, grid)
    {
        double place[AXES], weight = fabs(each.particle.value[WEIGHT]);
        locate(place, lines, grid, &each.particle);
        for (int n = 0; n < AXES; n++) {
            low[n] = fmin(low[n], place[n]);
            high[n] = fmax(high[n], place[n]);
            moment[n][0] += weight;
            moment[n][1] += weight * place[n];
            moment[n][2] += weight * square(place[n]);
        }
    }
    grid_sum_each(grid, (double *)moment, 3 * AXES);
    for (int n = 0; n < AXES; n++) {
        low[n] = -grid_maximum(grid, -low[n]);
        high[n] = grid_maximum(grid, high[n]);
        lines->size[n] = 1;
        lines->step[n] = lines->cell;
    }
    double box[SIDES], length = high[ALONG] - low[ALONG];
    box_range(box, lines, grid, ALONG);
    lines->step[ALONG] = fmax(lines->cell / 2, sqrt(length * (box[HIGH] - box[LOW]) / most_pairs));
    lines->start[ALONG] = low[ALONG] - 2 * lines->step[ALONG];
    lines->size[ALONG] = (int)(length / lines->step[ALONG]) + TAPS + 2;
    for (int n = 1; n < min_int(lines->dimensions, AXES); n++) {
        double mean = moment[n][1] / moment[n][0], variance = moment[n][2] / moment[n][0] - square(mean);
        double mirror = 0;
        if (find_mirror(&mirror, lines, grid, n)) { /* the lines lie as they would in the whole box */
            double furthest = fmax(high[n] - mirror, mirror - low[n]);
            variance += square(mean - mirror);
            mean = mirror;
            low[n] = mirror - furthest;
            high[n] = mirror + furthest;
        }
        double reach = 3 * sqrt(fmax(0, variance));
        lines->size[n] = lines->dimensions == 2 ? LINES_IN_2D : LINES_IN_3D;
        lines->start[n] = fmax(low[n], mean - reach) - lines->cell;
        lines->step[n] = (fmin(high[n], mean + reach) + lines->cell - lines->start[n]) / (lines->size[n] - 1);
    }
}

typedef struct {
    int first, count;
    double weight[TAPS];
} Cubic;

/* Lagrange's weights of the samples around `place`, or one-sided near the ends. */
static Cubic cubic_around(double place, int samples)
{
    if (samples == 1)
        return (Cubic){0, 1, {1}};
    int first = (int)fmax(0, fmin(floor(place) - 1, samples - TAPS));
    double x = place - first;
    return (Cubic){first,
                   TAPS,
                   {(1 - x) * (x - 2) * (x - 3) / 6, x * (x - 2) * (x - 3) / 2, x * (1 - x) * (x - 3) / 2,
                    x * (x - 1) * (x - 2) / 6}};
}

static double *line_at(const LineCharges *lines, int i, int j)
{
    return lines->charge + ((ptrdiff_t)i * lines->size[2] + j) * lines->size[ALONG];
}

Status line_charges_create(LineCharges *lines, const VelocityGroup *group, const Grid *grid)
{
    *lines = (LineCharges){0};
    choose_basis(lines, grid, group->velocity);
    place_lines(lines, group, grid);
    int count = lines->size[0] * lines->size[1] * lines->size[2];
    TRY(ALLOCATE(lines->charge, count));
    double unit = species_source(group->species);
    FOR_EACH_AXIS(a, grid)
        unit *= grid_spacing(grid, a) / (is_open(&grid->axis[a]) ? 1 : axis_length(grid, a));
    FOR_EACH_MEMBER(each, group, grid)
    {
        double place[AXES];
        locate(place, lines, grid, &each.particle);
        Cubic taps[AXES];
        for (int n = 0; n < AXES; n++)
            taps[n] = cubic_around((place[n] - lines->start[n]) / lines->step[n], lines->size[n]);
        for (int i = 0; i < taps[1].count; i++)
            for (int j = 0; j < taps[2].count; j++) {
                double *line = line_at(lines, taps[1].first + i, taps[2].first + j) + taps[ALONG].first;
                double charge = unit * each.particle.value[WEIGHT] * taps[1].weight[i] * taps[2].weight[j];
                for (int k = 0; k < TAPS; k++)
                    line[k] += charge * taps[ALONG].weight[k];
            }
    }
    grid_sum_each(grid, lines->charge, count);
    return STATUS_OK;
}

void line_charges_free(LineCharges *lines)
{
    free(lines->charge);
    *lines = (LineCharges){0};
}

/* A function of the distance from a line, and of the slice along it. */
typedef struct {
    int distances, slices;
    int first;      /* the slice of the lines that its first one belongs to */
    double *values; /* distance by distance */
} Table;

static void table_free(Table *table)
{
    free(table->values);
}

static double *table_row(const Table *table, int distance)
{
    return table->values + (ptrdiff_t)distance * table->slices;
}

/* The potential of a unit charge, integrated along the velocity up to `along`, less that at the distance
 * `far`. */
static double integrated_potential(int dimensions, double along, double distance, double far, double gamma)
{
    double near_core = distance / gamma, far_core = far / gamma;
    if (dimensions == 1)
        return -square(gamma) * along * fabs(along) / 4;
    if (dimensions == 3)
        return (asinh(along / near_core) - asinh(along / far_core)) / (4 * M_PI);
    double logarithm = log1p((square(far_core) - square(near_core)) / (square(along) + square(near_core)));
    return (gamma * along * logarithm + 2 * far * atan(along / far_core) -
            2 * distance * atan(along / near_core)) /
           (4 * M_PI);
}

/* The potential of a unit charge in slice 0, smoothed about as the grid would: by a Gaussian that is
 * sharpened to keep the second moment. */
static Status tabulate_kernel(Table *kernel, const LineCharges *lines, double far, double gamma)
{
    enum { WIDTH = 2 * SMOOTHING_REACH + 1 };
    double smoothing[WIDTH], total = 0, step = lines->step[ALONG];
    for (int j = 0; j < WIDTH; j++) {
        double half_square = square((j - SMOOTHING_REACH) / 1.5) / 2;
        total += smoothing[j] = (1.5 - half_square) * exp(-half_square);
    }
    OWNED double *integral = NULL;
    TRY(ALLOCATE(integral, kernel->slices + WIDTH));
    TRY(ALLOCATE(kernel->values, (size_t)kernel->distances * (size_t)kernel->slices));
    for (int d = 0; d < kernel->distances; d++) {
        double distance = lines->cell * exp(d * distance_step);
        for (int k = 0; k < kernel->slices + WIDTH; k++)
            integral[k] = integrated_potential(
                lines->dimensions, (kernel->first + k - SMOOTHING_REACH - 0.5) * step, distance, far, gamma);
        for (int k = 0; k < kernel->slices; k++)
            for (int j = 0; j < WIDTH; j++)
                table_row(kernel, d)[k] +=
                    smoothing[j] / total * (integral[k + j + 1] - integral[k + j]) / step;
    }
    return STATUS_OK;
}

static void convolve(const Table *table, const Table *kernel, const double *line, int slices)
{
#pragma omp parallel for
    for (int d = 0; d < table->distances; d++) {
        double *row = table_row(table, d);
        for (int k = 0; k < table->slices; k++)
            row[k] = 0;
        for (int source = 0; source < slices; source++) {
            const double *shifted = table_row(kernel, d) + (table->first - source - kernel->first);
            for (int k = 0; k < table->slices; k++)
                row[k] += line[source] * shifted[k];
        }
    }
}

/* One line, as the walls see it. */
typedef struct {
    const LineCharges *lines;
    const Table *table;
    double across[2];
} Line;

/* Within a cell of the line, the potential is that at one cell. */
static double line_potential(const Line *line, const double position[AXES])
{
    const LineCharges *lines = line->lines;
    const Table *table = line->table;
    double distance2 = square(dot(lines->basis[1], position) - line->across[0]) +
                       square(dot(lines->basis[2], position) - line->across[1]);
    Cubic across =
        cubic_around(log(fmax(1, distance2 / square(lines->cell))) / (2 * distance_step), table->distances);
    Cubic along = cubic_around(
        (dot(lines->basis[ALONG], position) - lines->start[ALONG]) / lines->step[ALONG] - table->first,
        table->slices);
    double sum = 0;
    for (int i = 0; i < across.count; i++)
        for (int k = 0; k < along.count; k++)
            sum += across.weight[i] * along.weight[k] * table_row(table, across.first + i)[along.first + k];
    return sum;
}

/* The potential of an image at a point is that of the charge at the point's image. */
static double potential_with_images(const Line *line, const Grid *grid, const int at[AXES])
{
    double position[AXES][2] = {{0}}, sign[AXES][2] = {{1}, {1}, {1}}, sum = 0;
    int images[AXES] = {1, 1, 1};
    FOR_EACH_AXIS(a, grid) {
        const Axis *axis = &grid->axis[a];
        position[a][0] = node_position(grid, a, axis->start + at[a]);
        for (int side = LOW; side < SIDES; side++)
            if (axis_reflects(axis, side) && is_open(axis)) {
                images[a] = 2;
                position[a][1] = 2 * node_position(grid, a, side * axis->cells) - position[a][0];
                sign[a][1] = axis->boundary[side] == BOUNDARY_MIRROR ? 1 : -1;
            }
    }
    FOR_EACH_POINT(n, images)
        sum += sign[X][n[X]] * sign[Y][n[Y]] * sign[Z][n[Z]] *
               line_potential(line, (double[]){position[X][n[X]], position[Y][n[Y]], position[Z][n[Z]]});
    return sum;
}

static bool is_behind_layer(const Field *field, const Grid *grid, int a, int index)
{
    return (index == 0 && axis_held_layer(&grid->axis[a], LOW)) ||
           (index == field->size[a] - 1 && axis_held_layer(&grid->axis[a], HIGH));
}

static void add_line(const Field *potential, double factor, const Line *line, const Grid *grid)
{
    const int *size = potential->size;
#pragma omp parallel for collapse(2) schedule(dynamic, 16)
    for (int x = 0; x < size[X]; x++)
        for (int y = 0; y < size[Y]; y++) {
            bool whole_row = is_behind_layer(potential, grid, X, x) || is_behind_layer(potential, grid, Y, y);
            for (int z = 0; z < size[Z]; z += whole_row ? 1 : max_int(1, size[Z] - 1))
                if (whole_row || is_behind_layer(potential, grid, Z, z))
                    field_row(potential, x, y)[z] +=
                        (Real)(factor * potential_with_images(line, grid, (int[]){x, y, z}));
        }
}

Status line_charges_set_walls(const Field *potential, double factor, const LineCharges *lines,
                              const Grid *grid, const double velocity[AXES])
{
    FOR_EACH_AXIS(a, grid)
        if (!is_open(&grid->axis[a]) && !axis_is_closed(&grid->axis[a]))
            return STATUS_OK; /* the images cancel, and the field dies away along the channel */
    double range[AXES][SIDES], width = lines->cell, speed = dot(lines->basis[ALONG], velocity);
    for (int n = 0; n < AXES; n++) {
        box_range(range[n], lines, grid, n);
        width = hypot(width, n == ALONG ? 0 : range[n][HIGH] - range[n][LOW]);
    }
    double gamma = 1 / sqrt(fmax((1 - speed) * (1 + speed), 1e-14)),
           length = range[ALONG][HIGH] - range[ALONG][LOW];
    /* In a plane, the part of the potential that is the same across the box grows as γ while its field fades.
     * Mixed derivatives would turn it into errors, so there the potential is taken to be zero at the side of
     * the box. */
    const double *direction = lines->basis[ALONG];
    bool oblique = (direction[X] != 0) + (direction[Y] != 0) + (direction[Z] != 0) > 1;
    double far = lines->dimensions == 2 && oblique && gamma > 300 ? width / 2 : 1e3 * (width + length);

    SCOPED(table_free)
    Table table = {.distances =
                       lines->dimensions == 1 ? 1 : (int)(log(width / lines->cell) / distance_step) + TAPS,
                   .slices = (int)(length / lines->step[ALONG]) + 2 * TAPS,
                   .first = (int)floor((range[ALONG][LOW] - lines->start[ALONG]) / lines->step[ALONG]) - 2};
    int sources = lines->size[ALONG];
    SCOPED(table_free)
    Table kernel = {table.distances, table.slices + sources - 1, .first = table.first - sources + 1};
    TRY(ALLOCATE(table.values, (size_t)table.distances * (size_t)table.slices));
    TRY(tabulate_kernel(&kernel, lines, far, gamma));
    for (int i = 0; i < lines->size[1]; i++)
        for (int j = 0; j < lines->size[2]; j++) {
            convolve(&table, &kernel, line_at(lines, i, j), sources);
            const Line line = {
                lines, &table, {lines->start[1] + i * lines->step[1], lines->start[2] + j * lines->step[2]}};
            add_line(potential, factor, &line, grid);
        }
    return STATUS_OK;
}
