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
    OPERATOR_KINDS = FINE_FIRST + 4
} OperatorKind;

typedef struct {
    const char *name, *description;
    bool from_half, to_half;
    bool per_cell; /* a derivative: its unit is one over the spacing */
} OperatorInfo;

extern const OperatorInfo operator_info[OPERATOR_KINDS];

/* A user may have edited the matrices since they were made from the scheme. Those that it does not use are
 * empty. */
typedef struct {
    Scheme scheme;
    Banded matrix[OPERATOR_KINDS][AXES];
} Operators;

bool operator_is_used(OperatorKind kind, const Scheme *scheme);

void operators_free(Operators *operators);

/* Picks a matrix per axis for a quantity of this staggering: `on_nodes` or `on_half`. */
void operators_select(const Banded *chosen[AXES], const Operators *operators, Stagger stagger,
                      OperatorKind on_nodes, OperatorKind on_half);
