/* The parts of the CPU's back end. Its loops are threaded with OpenMP. */
#pragma once

#include "libcore/base/backend.h"

extern const FieldLoops cpu_field_loops;
extern const StencilLoops cpu_stencil_loops;
