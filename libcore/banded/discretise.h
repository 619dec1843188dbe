/* From a scheme to its matrices. */
#pragma once

#include "libcore/banded/operators.h"

Status discretise(Operators *operators, const Grid *grid, Scheme scheme);
