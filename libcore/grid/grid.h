/* The geometry of a simulation. Every grid has three axes; an absent one is a single point. */
#pragma once

#include "libcore/base/status.h"

#include <stdint.h>

enum { X, Y, Z, AXES };
enum { LOW, HIGH, SIDES };

/* The widest particle shape reaches this many nodes past a wall. */
enum { PARTICLE_HALO = 4 };

enum { MIN_LAYER = 8, MAX_LAYER = 128, MAX_AXIS_CELLS = 1 << 28 };

/* An absorbing layer has a conductor behind it. */
typedef enum { BOUNDARY_ABSORB, BOUNDARY_PERIODIC, BOUNDARY_CONDUCTOR } Boundary;

extern const char *const axis_names[];
extern const char *const boundary_names[];

/* Node i lies at (origin + shift + i)·spacing, and half point i half a cell above it. Walls lie on nodes. */
typedef struct {
    int cells;      /* layers included; 0 if the axis is absent */
    double spacing; /* m */
    double origin;  /* cells */
    int64_t shift;  /* cells that the window has moved */
    Boundary boundary[SIDES];
    int layer[SIDES]; /* cells of absorbing layer */
    int halo;         /* points that a field keeps beyond either end */
} Axis;

typedef struct {
    Axis axis[AXES];
    double wavelength; /* m; sets the solver's units */
} Grid;

/* Loops over the axes that are present. */
#define FOR_EACH_AXIS(a, grid)         \
    for (int a = 0; (a) < AXES; (a)++) \
        if ((grid)->axis[a].cells)

/* How a quantity continues beyond a wall. */
typedef enum { ODD = -1, EVEN = 1 } Parity;

/* The point inside an axis that a point beyond its ends stands for: value = sign · value[index]. */
typedef struct {
    int index, sign;
} Image;

/* Lays `cells` cells from `start` (m) upwards, and `layer` more outside each absorbing end. */
Axis axis_make(double start, double spacing, int cells, const Boundary boundary[SIDES], int layer);

Status grid_check(const Grid *grid);

static inline bool axis_is_periodic(const Axis *axis)
{
    return axis->boundary[LOW] == BOUNDARY_PERIODIC;
}

/* The number of half points, or of nodes. */
static inline int axis_points(const Axis *axis, bool half)
{
    return axis->cells ? axis->cells + (!half && !axis_is_periodic(axis)) : 1;
}

/* The position in m of a node number, which may have a fraction. 0 on an absent axis. */
static inline double axis_position(const Axis *axis, double index)
{
    return (axis->origin + ((double)axis->shift + index)) * axis->spacing;
}

/* The node on one end of the range that the user gave, inside the layers. */
static inline int axis_edge(const Axis *axis, int side)
{
    return side == LOW ? axis->layer[LOW] : axis->cells - axis->layer[HIGH];
}

/* The share of a point's cell that lies inside the range: 1, ½ on its ends, 0 in the layers. */
double axis_share(const Axis *axis, int index, bool half);

/* Wraps or mirrors a point into the axis. An odd quantity has sign 0 on a wall. */
Image axis_image(const Axis *axis, int index, bool half, Parity parity);

/* The parity at a conductor of a Yee component or a charge density, from its staggering along the axis. */
static inline Parity wall_parity(bool half)
{
    return half ? EVEN : ODD;
}

int grid_dimensions(const Grid *grid);

/* The spacing in the solver's unit of length. */
double grid_spacing(const Grid *grid, int axis);

/* In m³, m² or m, by the number of dimensions. */
double grid_cell_volume(const Grid *grid);

/* In m. */
double grid_finest_spacing(const Grid *grid);

/* Layers included. */
double grid_cell_count(const Grid *grid);
