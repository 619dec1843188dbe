/* Cutting a small view out of a state. */
#pragma once

#include "libcore/analysis/nodes.h"

enum { MAX_KEPT = 16 };

/* What is to be kept. */
typedef struct {
    const char *name[MAX_KEPT]; /* as part_find takes them; none for the usual ones */
    int count;
    double at[AXES]; /* m, or NaN for the whole axis */
    int stride[AXES];
    bool by_axis;      /* the stride is not one for particles too */
    const char *where; /* a formula in a particle's quantities, or NULL */
    bool single;       /* store the nodes' values in single precision */
} Cut;

static inline bool cut_has_place(const Cut *cut)
{
    return !isnan(cut->at[X]) || !isnan(cut->at[Y]) || !isnan(cut->at[Z]);
}

typedef struct {
    bool component[COMPONENTS], density[MAX_SPECIES], particles[MAX_SPECIES];
    bool any_nodes, any_particles;
} Wanted;

/* The parts of a state that a cut keeps. `wanted` starts empty. */
Status cut_find_wanted(Wanted *wanted, const State *state, const Cut *cut);

/* Makes `slice` a sliced view of a state or of any view. That of a cylinder is a 3D one. */
Status slice_create(State *slice, const State *whole, const Cut *cut);
