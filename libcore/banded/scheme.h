/* The choices that make a discretisation. */
#pragma once

#include "libcore/banded/filter.h"
#include "libcore/grid/grid.h"

/* How Esirkepov's current is made to meet the continuity equation of a high-order difference. */
typedef enum { CONTINUITY_EXACT, CONTINUITY_DIV_10, CONTINUITY_NONE } Continuity;

extern const char *const continuity_names[];

enum { ALL_AXES = (1 << AXES) - 1 };
extern const char *const compensated_names[];

typedef struct {
    int order[AXES], enhance[AXES];
    bool spectral; /* exact derivatives by fast transforms; the order then serves only to interpolate */
    Filters filters;
    Continuity continuity;
    int shape;
    int compensated; /* the axes, a bit for each */
    bool supersample;
} Scheme;

/* The laser varies fastest along z; the transverse axes are usually well resolved. */
#define DEFAULT_SCHEME \
    ((Scheme){.order = {8, 8, 24}, .filters = {{FILTER_LOWPASS_A}}, .shape = 3, .compensated = ALL_AXES})

/* Fails, with the reason, if the choices do not go together or do not suit the grid. */
Status scheme_check(const Scheme *scheme, const Grid *grid);

/* Fails unless sines and cosines are the grid's own modes. `user` is what needs that. */
Status grid_require_modes(const Grid *grid, const char *user);

/* The derivative along an axis. It has no weights if it is spectral. */
Stencil scheme_difference(const Scheme *scheme, int axis, bool to_half);

/* What prepares a field for the particles, on a grid that is `refinement` times finer. */
Status scheme_gather(Stencil *stencil, const Scheme *scheme, int axis, int refinement, bool from_half,
                     bool to_half);
