/* The geometry of a simulation. Every grid has three axes; an absent one is a single point. In a cylinder
 * they are r, θ and z, as cylinder.h describes. */
#pragma once

#include "libcore/base/backend.h"
#include "libcore/grid/boost.h"
#include "libcore/grid/stretch.h"

#include <stdint.h>

enum { X, Y, Z, AXES };
enum { LOW, HIGH, SIDES };

/* The widest particle shape reaches this many nodes past a wall. */
enum { PARTICLE_HALO = 4 };

/* A Cartesian one has the value of its number of dimensions. */
typedef enum { CARTESIAN_1D = 1, CARTESIAN_2D, CARTESIAN_3D, CYLINDRICAL } Geometry;

enum { MAX_MODES = 16, MAX_HARMONICS = 2 * MAX_MODES - 1 };

enum { MIN_LAYER = 8, MAX_LAYER = 128, MAX_AXIS_CELLS = 1 << 28 };

/* An absorbing layer has a conductor behind it. Beyond a mirror lies the box's image, and beyond an
 * antimirror its image with the opposite sign, which to the fields is a conductor. */
typedef enum {
    BOUNDARY_ABSORB,
    BOUNDARY_PERIODIC,
    BOUNDARY_CONDUCTOR,
    BOUNDARY_MIRROR,
    BOUNDARY_ANTIMIRROR
} Boundary;

extern const char *const axis_names[];
extern const char *const boundary_names[];

/* Node i lies at (origin + shift + i)·spacing before stretching, and half point i half a cell above it. Walls
 * lie on nodes. */
typedef struct {
    int cells;       /* layers included; 0 if the axis is absent */
    double spacing;  /* m */
    double origin;   /* cells */
    int64_t shift;   /* cells that the window has moved */
    Stretch stretch; /* m */
    Boundary boundary[SIDES];
    int layer[SIDES]; /* cells of absorbing layer */
    int start, count; /* the nodes that this rank holds, if the axis is split among ranks; else both are 0 */
    bool radial;      /* it is the r of a cylinder */
    int harmonics;    /* it is the θ of a cylinder, and fields have this many values along it; else 0 */
    Boost boost;      /* only z can have one */
} Axis;

typedef struct Grid {
    Axis axis[AXES];
    double wavelength;      /* m; sets the solver's units */
    const Backend *backend; /* see BACKEND_OF */
    struct Domain *domain;  /* NULL unless ranks share the grid */
} Grid;

/* Loops over the axes that are present. */
#define FOR_EACH_AXIS(a, grid)         \
    for (int a = 0; (a) < AXES; (a)++) \
        if ((grid)->axis[a].cells)

/* The same without the θ of a cylinder, which has modes in place of a mesh. */
#define FOR_EACH_MESH_AXIS(a, grid) \
    FOR_EACH_AXIS(a, grid)          \
        if (!(grid)->axis[a].harmonics)

/* How a quantity continues beyond a wall. ODD and EVEN are what it does at a conductor; at a mirror it does
 * the other. The rest hold at any wall. */
typedef enum { ODD = -1, EVEN = 1, FOLD_SYMMETRIC, FOLD_ANTISYMMETRIC, FOLD_ZERO, FOLD_CONSTANT } Parity;

/* The point inside an axis that a point beyond its ends stands for: value = sign · value[index]. */
typedef struct {
    int index, sign;
} Image;

/* Lays `cells` cells from `start` (m) upwards, and `layer` more outside each absorbing end. */
Axis axis_make(double start, double spacing, int cells, const Boundary boundary[SIDES], int layer);

Status grid_check(const Grid *grid);

static inline bool grid_is_cylindrical(const Grid *grid)
{
    return grid->axis[X].radial;
}

static inline bool grid_is_boosted(const Grid *grid)
{
    return grid->axis[Z].boost.gamma > 0;
}

/* The number of azimuthal modes of a cylinder. */
static inline int grid_modes(const Grid *grid)
{
    return (grid->axis[Y].harmonics + 1) / 2;
}

static inline bool axis_is_periodic(const Axis *axis)
{
    return axis->boundary[LOW] == BOUNDARY_PERIODIC;
}

/* The number of half points, or of nodes. */
static inline int axis_points(const Axis *axis, bool half)
{
    if (axis->harmonics)
        return axis->harmonics;
    return axis->cells ? axis->cells + (!half && !axis_is_periodic(axis)) : 1;
}

static inline bool axis_is_split(const Axis *axis)
{
    return axis->count > 0;
}

/* The number of those that this rank holds. A half point goes with the node below it. Fields count their
 * points from the rank's first, and the functions of an axis from the grid's. */
static inline int axis_held(const Axis *axis, bool half)
{
    int points = axis_points(axis, half);
    return axis_is_split(axis) ? min_int(axis->count, points - axis->start) : points;
}

/* Whether another rank's part lies on that side. */
static inline bool axis_has_neighbour(const Axis *axis, int side)
{
    return axis_is_split(axis) &&
           (axis_is_periodic(axis) ||
            (side == LOW ? axis->start > 0 : axis->start + axis->count <= axis->cells));
}

/* The cells of a layer that this rank holds: all or none. */
static inline int axis_held_layer(const Axis *axis, int side)
{
    return axis_has_neighbour(axis, side) ? 0 : axis->layer[side];
}

static inline bool axis_is_stretched(const Axis *axis)
{
    return axis->stretch.excess != 0;
}

static inline Stretch axis_stretch_in_cells(const Axis *axis)
{
    Stretch stretch = {axis->stretch.excess, axis->stretch.inner / axis->spacing,
                       axis->stretch.transition / axis->spacing};
    return stretch;
}

/* Whether particles turn back at an end. */
static inline bool axis_reflects(const Axis *axis, int side)
{
    return axis->boundary[side] != BOUNDARY_ABSORB && !axis_is_periodic(axis);
}

/* The position in m of a point that lies `cells` from zero, and the reverse. */
static inline double axis_metres(const Axis *axis, double cells)
{
    return axis_is_stretched(axis) ? stretch_map(axis->stretch, cells * axis->spacing)
                                   : cells * axis->spacing;
}

double axis_cells(const Axis *axis, double metres);

/* The position in m of a node number, which may have a fraction. 0 on an absent axis. */
static inline double axis_position(const Axis *axis, double index)
{
    return axis_metres(axis, axis->origin + ((double)axis->shift + index));
}

/* How many times wider than `spacing` a cell is there. */
static inline double axis_slope(const Axis *axis, double index)
{
    return axis_is_stretched(axis) ? stretch_slope(axis->stretch, (axis->origin + index) * axis->spacing) : 1;
}

/* The node on one end of the range that the user gave, inside the layers. */
static inline int axis_edge(const Axis *axis, int side)
{
    return side == LOW ? axis->layer[LOW] : axis->cells - axis->layer[HIGH];
}

/* In m: midway between the ends of the range. */
static inline double axis_middle(const Axis *axis)
{
    return axis_position(axis, 0.5 * (axis_edge(axis, LOW) + axis_edge(axis, HIGH)));
}

/* The radius of a node number, in unstretched cells. */
static inline double axis_radius(const Axis *axis, double index)
{
    return axis_is_stretched(axis) ? stretch_map(axis_stretch_in_cells(axis), index) : index;
}

/* The side on which a mirror or an antimirror stands at zero, or SIDES. */
int axis_mirror_at_zero(const Axis *axis);

/* The width of a point's cell inside the range, over `spacing`: half as much on its ends, and 0 in the
 * layers. In a cylinder it includes the radius, or along θ the mean square of the harmonic. */
double axis_share(const Axis *axis, int index, bool half);

/* Wraps or mirrors a point into the axis. An odd quantity has sign 0 on a wall. */
Image axis_image(const Axis *axis, int index, bool half, Parity parity);

/* The parity at a conductor of a Yee component or a charge density, from its staggering along the axis. */
static inline Parity wall_parity(bool half)
{
    return half ? EVEN : ODD;
}

typedef struct {
    char text[96];
} PlaceName;

/* A position in m along the grid's axes, for a message. */
PlaceName place_name(const Grid *grid, const double position[AXES]);

/* Whether it has an absorbing wall. */
bool grid_absorbs(const Grid *grid);

/* A cylinder has three. */
int grid_dimensions(const Grid *grid);
Geometry grid_geometry(const Grid *grid);

/* x, y and z, or r, theta and z. */
const char *grid_axis_name(const Grid *grid, int axis);

/* The spacing in the solver's unit of length. */
double grid_spacing(const Grid *grid, int axis);

/* Of an unstretched cell, in m³, m² or m, by the number of dimensions. In a cylinder, of a ring whose radius
 * is one cell. */
double grid_cell_volume(const Grid *grid);

/* In m. */
double grid_finest_spacing(const Grid *grid);

/* The whole of a plane across z, on the CPU, even if ranks share the grid. */
Grid grid_whole_plane(const Grid *grid);

/* Layers included. */
double grid_cell_count(const Grid *grid);

/* The share of the nodes that this rank holds. */
double grid_held_share(const Grid *grid);

/* The volume of the cell of one of this rank's nodes, over that of an unstretched one, in the layers too. */
double node_volume(const Grid *grid, const int at[AXES]);
