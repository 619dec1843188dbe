/* From a scheme to its matrices. */
#pragma once

#include "libcore/banded/operators.h"

Status discretise(Operators *operators, const Grid *grid, Scheme scheme);

/* Makes the matrices that the scheme uses and `operators` lacks, and drops those that it does not use. */
Status discretise_missing(Operators *operators, const Grid *grid);

/* A matrix far from any wall, on a uniform axis. */
Status operator_stencil(Stencil *stencil, const Scheme *scheme, OperatorKind kind, int axis);
