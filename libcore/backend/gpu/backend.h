/* The back end of a GPU. It turns the calls of a time step into those of a module's kernels. */
#pragma once

#include "libcore/backend/gpu/kernels.h"

Backend gpu_backend(const Gpu *gpu);
