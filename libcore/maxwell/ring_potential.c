#include "libcore/maxwell/ring_potential.h"

#include "libcore/base/memory.h"
#include "libcore/grid/harmonics.h"
#include "libcore/parallel/domain.h"

#include <stdlib.h>

/* A node with less than this fraction of the highest charge density is left out. */
static const double negligible = 1e-7;

/* Within so many cells along z, a ring's length counts. */
enum { NEAR_CELLS = 4 };

enum { MAX_ANGLES = 128 };

typedef struct {
    const Grid *grid;
    double gamma, least;
    double cosine[2 * MAX_ANGLES]; /* of the midpoints of n parts of half a turn, from entry n on */
    double *side, *ends;           /* the potentials, as [z][harmonic] and [end][r][harmonic] */
    double *table;                 /* what one ring gives the side wall, as [distance][mode] */
} Walls;

static void walls_free(Walls *walls)
{
    free(walls->side);
    free(walls->table);
}

bool cylinder_is_open(const Grid *grid)
{
    return grid_is_cylindrical(grid) && grid->axis[X].layer[HIGH] && grid->axis[Z].layer[LOW] &&
           grid->axis[Z].layer[HIGH];
}

/* The potential of each mode at the radial node `target`, from a unit density on the node `source` that lies
 * `apart` cells away along z. The midpoint rule converges as exp(-2·angles·gap/√(r·r')). */
static void ring_green(double green[MAX_MODES], const Walls *walls, int target, int source, int apart)
{
    const Grid *grid = walls->grid;
    int modes = grid_modes(grid), angles = 2;
    double dr = grid_spacing(grid, X), length = walls->gamma * grid_spacing(grid, Z), along = apart * length;
    double r = dr * axis_radius(&grid->axis[X], target), ring = dr * axis_radius(&grid->axis[X], source);
    double gap2 = square(r - ring) + square(along);
    while (angles < MAX_ANGLES && (angles < modes || square(angles - modes / 2.0) * gap2 < 25 * r * ring))
        angles *= 2;
    double unit = square(dr) * axis_share(&grid->axis[X], source, false) / (2 * angles);
    for (int m = 0; m < modes; m++)
        green[m] = 0;
    for (const double *cosine = walls->cosine + angles; cosine < walls->cosine + 2 * angles; cosine++) {
        double across2 = square(r - ring) + 2 * r * ring * (1 - *cosine);
        double term = apart > NEAR_CELLS ? length / sqrt(across2 + square(along))
                                         : asinh((along + length / 2) / sqrt(across2)) -
                                               asinh((along - length / 2) / sqrt(across2));
        for (double multiple = 1, before = *cosine, *sum = green; sum < green + modes; sum++) {
            *sum += unit * term * multiple;
            double next = 2 * *cosine * multiple - before;
            before = multiple;
            multiple = next;
        }
    }
}

static void add_ring(double *potential, const double *green, const Field *charge, int ring, int z)
{
    for (int h = 0; h < charge->size[Y]; h++)
        potential[h] += green[harmonic_mode(h)] * field_row(charge, ring, h)[z];
}

static bool is_charged(const Walls *walls, const Field *charge, int ring, int z)
{
    const Axis *along = &walls->grid->axis[Z];
    for (int h = 0; h < charge->size[Y] && axis_share(along, along->start + z, false) > 0; h++)
        if (fabs(field_row(charge, ring, h)[z]) > walls->least)
            return true;
    return false;
}

static void add_radius(const Walls *walls, const Field *charge, int ring)
{
    const Axis *r = &walls->grid->axis[X], *along = &walls->grid->axis[Z];
    ptrdiff_t harmonics = charge->size[Y];
    bool tabulated = false;
    for (int z = 0, node = along->start; z < charge->size[Z]; z++, node++) {
        if (!is_charged(walls, charge, ring, z))
            continue;
        for (int apart = 0; !tabulated && apart <= along->cells; apart++)
            ring_green(walls->table + (ptrdiff_t)apart * MAX_MODES, walls, r->cells, ring, apart);
        tabulated = true;
        for (int k = 0; k <= along->cells; k++)
            add_ring(walls->side + k * harmonics, walls->table + (ptrdiff_t)abs(k - node) * MAX_MODES, charge,
                     ring, z);
        for (int n = 0; n < SIDES * r->cells; n++) {
            double green[MAX_MODES];
            ring_green(green, walls, n % r->cells, ring, n < r->cells ? node : along->cells - node);
            add_ring(walls->ends + n * harmonics, green, charge, ring, z);
        }
    }
}

Status ring_potential_set_walls(const Field *potential, const Field *charge, const Grid *grid, double speed)
{
    const Axis *r = &grid->axis[X], *along = &grid->axis[Z];
    SCOPED(walls_free)
    Walls walls = {grid, 1 / sqrt(fmax((1 - speed) * (1 + speed), 1e-14)),
                   .least = negligible * grid_maximum(grid, field_peak(charge))};
    for (int angles = 1; angles <= MAX_ANGLES; angles *= 2)
        for (int n = 0; n < angles; n++)
            walls.cosine[angles + n] = cos(M_PI * (n + 0.5) / angles);
    int harmonics = charge->size[Y], count = (along->cells + 1 + SIDES * r->cells) * harmonics;
    TRY(ALLOCATE(walls.side, count));
    TRY(ALLOCATE(walls.table, (ptrdiff_t)(along->cells + 1) * MAX_MODES));
    walls.ends = walls.side + (ptrdiff_t)(along->cells + 1) * harmonics;
    for (int ring = 0; ring <= axis_edge(r, HIGH); ring++)
        add_radius(&walls, charge, ring);
    grid_sum_each(grid, walls.side, count);
    FOR_EACH_POINT(at, potential->size) {
        int node = along->start + at[Z];
        if (at[X] == r->cells)
            *field_at(potential, at) = (Real)walls.side[node * harmonics + at[Y]];
        else if ((node == 0 || node == along->cells) && (at[X] > 0 || at[Y] == 0))
            *field_at(potential, at) = (Real)walls.ends[((node ? r->cells : 0) + at[X]) * harmonics + at[Y]];
    }
    return STATUS_OK;
}
