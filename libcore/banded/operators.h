/* The discretisation: the banded matrices that a time step applies along each axis. */
#pragma once

#include "libcore/banded/banded.h"
#include "libcore/banded/filter.h"

/* What the matrices were made from. A user may have edited them since. */
typedef struct {
    int order[AXES];
    Filter filter;
    int shape;
    bool compensate;
} Scheme;

/* The laser varies fastest along z; the transverse axes are usually well resolved. */
#define DEFAULT_SCHEME \
    ((Scheme){.order = {8, 8, 24}, .filter = FILTER_LOWPASS_A, .shape = 3, .compensate = true})

typedef enum {
    DIFF_TO_HALF,
    DIFF_TO_NODE,
    DESTAGGER,
    GATHER_NODE,
    GATHER_HALF,
    FILTER_NODE,
    FILTER_HALF,
    OPERATOR_KINDS
} OperatorKind;

typedef struct {
    const char *name, *description;
    bool from_half, to_half;
    bool per_cell; /* a derivative: its unit is one over the spacing */
} OperatorInfo;

extern const OperatorInfo operator_info[OPERATOR_KINDS];

typedef struct {
    Scheme scheme;
    Banded matrix[OPERATOR_KINDS][AXES];
} Operators;

void operators_free(Operators *operators);

/* The farthest that any matrix reaches along an axis. */
int operators_reach(const Operators *operators, int axis);

/* Picks a matrix per axis for a quantity of this staggering: `on_nodes` or `on_half`. */
void operators_select(const Banded *chosen[AXES], const Operators *operators, Stagger stagger,
                      OperatorKind on_nodes, OperatorKind on_half);
