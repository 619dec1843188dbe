/* The parts of the device, which libcore/backend/gpu/kernels.h describes. */
#pragma once

#include "libcore/backend/cuda/runtime.cuh"

#include <Random123/philox.h> /* here, because it has templates */
#include <cmath>
#include <cstring>
#include <omp.h>

extern "C" {
#include "libcore/backend/gpu/particle_kernels.h"
#include "libcore/maxwell/cell.h"
#include "libcore/particles/esirkepov.h"
#include "libcore/particles/footprint.h"
}

void provide_fields(Gpu &device);
void provide_stencils(Gpu &device);
void provide_particles(ParticleKernels &device);
void provide_pushes(ParticleKernels &device);
void provide_ionisation(ParticleKernels &device);

struct Point {
    int at[AXES];
};

INLINE Point operator+(Point a, Point b)
{
    return {{a.at[X] + b.at[X], a.at[Y] + b.at[Y], a.at[Z] + b.at[Z]}};
}

INLINE Real &value_at(Rows rows, Point point)
{
    return rows.data[point.at[X] * rows.stride[X] + point.at[Y] * rows.stride[Y] + point.at[Z]];
}

/* The n-th point of a block, with z fastest. */
template <typename Index> INLINE Point point_of(Index n, Point size)
{
    Index row = n / size.at[Z];
    return {{(int)(row / size.at[Y]), (int)(row % size.at[Y]), (int)(n % size.at[Z])}};
}

INLINE int64_t volume_of(Point size)
{
    return (int64_t)size.at[X] * size.at[Y] * size.at[Z];
}

INLINE Point as_point(const int size[AXES])
{
    return {{size[X], size[Y], size[Z]}};
}
