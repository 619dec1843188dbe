/* Half an application of Maxwell's operator H: E from the curl of B, or B from the curl of E. */
#pragma once

#include "libcore/banded/operators.h"
#include "libcore/banded/product.h"
#include "libcore/maxwell/pml.h"

/* A state of Maxwell's equations, as views. */
typedef struct {
    Field field[COMPONENTS];
    const Pml *pml;
} MaxwellVector;

/* H on a grid, in the solver's units. */
typedef struct {
    const Grid *grid;
    const Operators *operators;
} Maxwell;

enum { LAYER_POINTS = 4 * MAX_LAYER };

/* How the radial layer of a cylinder acts on Ez or Bz. The term in m/r is multiplied by `azimuthal_gain`, and
 * by `azimuthal_drive` for the memory of the radial term. */
typedef struct {
    Real gain[LAYER_POINTS], loss[LAYER_POINTS], azimuthal_gain[LAYER_POINTS], azimuthal_drive[LAYER_POINTS];
} AxialDamping;

/* What the layers' nodes and half points make of a term of the curl, as absorbed_term takes it. */
typedef struct {
    Real gain[AXES][2][LAYER_POINTS], loss[AXES][2][LAYER_POINTS];
    AxialDamping axial[2];
} Damping;

/* out = base + step · (H·in - source · current). `out` may be `base`. */
typedef struct {
    const MaxwellVector *out, *base, *in;
    const Field *current; /* three components, or NULL */
    const Damping *damping;
    Real step, source;
    const Field *mixed; /* in a boosted frame, what boosted_mix makes of `in`; else NULL */
} Stage;

/* Does a stage for the three components from `first`, which is EX or BX. */
void curl_advance(const Maxwell *maxwell, const Stage *stage, int first);

/* The largest frequency of H, in units of ω. */
double curl_norm(const Grid *grid, const Operators *operators);

/* What one axis adds to the square of that, if its spacing is 1. */
double curl_axis_norm2(const Grid *grid, const Operators *operators, int axis);

/* One of the two derivatives in a component of the curl. */
typedef struct {
    const Banded *difference;
    const Field *in;
    const Ghosts *ghosts;
    Real factor;
    int layer[SIDES]; /* the cells of them that this rank holds */
    const Real *gain, *loss;
    const Real *drive; /* only of a term in m/r, which adds to the memory of the term before it */
    const Field *memory_out, *memory_base, *memory_in;
} CurlTerm;

/* A stage for one component, resolved into the arrays that its kernel works on. */
typedef struct CurlComponent {
    const Field *out, *base, *current;
    Real step, source;
    int terms;
    CurlTerm term[2];
} CurlComponent;

typedef void CurlBrick(const CurlComponent *component, Brick brick, Prefetch *ahead);
DECLARE_KERNEL(CurlBrick, curl_brick);
