/* How a plasma species is made. It stays with the species, for the window to go on loading it. */
#pragma once

#include "libcore/particles/density_map.h"

enum { MAX_PER_CELL = 1 << 20 };

typedef struct {
    double density;  /* m⁻³, times the ramp, the map and the profile */
    int ramp_points; /* 0 for no ramp */
    double *ramp_z;  /* m, not falling */
    double *ramp_factor;
    DensityMap map;
    char *profile;      /* a formula, or NULL */
    int per_cell[AXES]; /* a lattice; with `random`, only the product counts */
    bool random;
    bool bare; /* without the background that cancels its charge */
    int seed;
    double temperature; /* J */
    double drift[AXES]; /* p/mc */
    double start_time;  /* s: when it was first loaded */
    int64_t next_cell;  /* the first cell along z that is not loaded yet, counted from the grid's origin */

    /* These are not stored. */
    double peak_ahead; /* m⁻³: the highest that the window will load, from timestep_look_ahead */
    bool has_horizon; /* beyond the z of `horizon` (m), the density is at most `cap` (m⁻³), and 0 if it is at
                         fault */
    double horizon, cap;
    bool unresolved; /* the charge of a cell could not be integrated */
} Recipe;

/* That of the drift along z, in c. */
static inline double recipe_speed(const Recipe *recipe)
{
    const double *u = recipe->drift;
    return u[Z] / sqrt(1 + u[X] * u[X] + u[Y] * u[Y] + u[Z] * u[Z]);
}
