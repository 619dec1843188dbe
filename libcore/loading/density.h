/* The density that a recipe describes. Positions are in cells from zero, and densities in m⁻³. */
#pragma once

#include "libcore/formula/expression.h"
#include "libcore/particles/recipe.h"

/* It has no width on an absent axis. In a cylinder it lies at one azimuth, or else goes all the way round. */
typedef struct {
    double low[AXES], high[AXES];
} Box;

/* It must stay where it was created, and serve one thread at a time. */
typedef struct {
    const Recipe *recipe;
    const Grid *grid;
    double time; /* s, for the profile */
    Formula profile;
    Expression expression;
    bool varies[AXES]; /* whether the charge of a cell depends on its place along the axis */
    bool multilinear;  /* between the points of the ramp and the map */
} Density;

Status density_create(Density *density, const Recipe *recipe, const Grid *grid);
void density_free(Density *density);

/* Fails, naming the place, if the profile is negative or not finite. */
Status density_at(double *value, Density *density, const double position[AXES]);

/* How many times larger than an unstretched cell a cell is there. In a cylinder that includes its radius. */
double cell_stretch(const Grid *grid, const double position[AXES]);

/* Bounds on the profile alone, from the density's time to `duration` (s) later. */
Interval profile_bounds(const Density *density, const Box *box, double duration);

/* An upper bound on the density. */
double density_ceiling(const Density *density, const Box *box, double duration);

/* Where the box must be cut along an axis for the ramp and the map to be smooth in the lower part. It is the
 * box's upper end if they are so throughout. */
double density_next_knot(const Density *density, const Box *box, int axis);

typedef enum { DENSITY_ZERO, DENSITY_SMOOTH, DENSITY_ROUGH } Texture;

/* It is smooth if the value at the middle of the box stands for all of it, to second order. An edge on the
 * box's surface does not count. */
Texture density_texture(const Density *density, const Box *box);
