/* The discretisation: the banded matrices that a time step applies along each axis. */
#pragma once

#include "libcore/banded/banded.h"
#include "libcore/banded/scheme.h"

typedef enum {
    DIFF_TO_HALF,
    DIFF_TO_NODE,
    DESTAGGER,
    GATHER_NODE,
    GATHER_HALF,
    FILTER_NODE,
    FILTER_HALF,
    FINE_FIRST, /* supersampling: this + 2·from_half + to_half */
    CARTESIAN_KINDS = FINE_FIRST + 4,

    /* These act only along the r of a cylinder. */
    TE_FIRST = CARTESIAN_KINDS, /* this + a kind up to FILTER_NODE: the same for Eθ, Br, Bz and Jθ */
    FILTER_R_TO_THETA = TE_FIRST + FILTER_NODE + 1,
    FILTER_THETA_TO_R,
    AZIMUTHAL_NODE,
    AZIMUTHAL_HALF,
    RADIAL_KINDS,

    /* These act only along a boosted z. Each is the transpose of the other, so that energy is conserved. */
    BOOST_TO_NODE = RADIAL_KINDS,
    BOOST_TO_HALF,
    OPERATOR_KINDS
} OperatorKind;

typedef struct {
    const char *name, *description;
    bool from_half, to_half;
    bool per_cell; /* a derivative: its unit is one over the spacing */
    bool azimuthal;
} OperatorInfo;

extern const OperatorInfo operator_info[OPERATOR_KINDS];

/* A user may have edited the matrices since they were made from the scheme. Those that it does not use are
 * empty. */
typedef struct {
    Scheme scheme;
    Banded matrix[OPERATOR_KINDS][AXES];
} Operators;

bool operator_is_used(OperatorKind kind, const Scheme *scheme, const Axis *axis);

void operators_free(Operators *operators);

/* The matrix of a kind for a quantity of this staggering, or NULL if the axis has none. */
const Banded *operators_pick(const Operators *operators, OperatorKind kind, int axis, Stagger stagger);

/* The derivative along an axis of such a quantity. In a cylinder it is that of the gradient, the divergence
 * or the curl, with its factors of r. */
const Banded *operators_difference(const Operators *operators, int axis, Stagger stagger);

/* Picks a matrix per axis: `on_nodes` or `on_half`. */
void operators_select(const Banded *chosen[AXES], const Operators *operators, Stagger stagger,
                      OperatorKind on_nodes, OperatorKind on_half);

/* Picks those that take it to the nodes. */
void operators_destagger(const Banded *chosen[AXES], const Operators *operators, Stagger stagger);
