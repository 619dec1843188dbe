/* For *_kernel.c only: the vector type of the level being compiled, and the names of its entry points. */
#pragma once

#include "libcore/base/real.h"

#if defined(__AVX512F__)
#define VECTOR_BYTES 64
#elif defined(__AVX2__)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

#ifndef KERNEL_LEVEL
#define KERNEL_LEVEL baseline
#endif

#define KERNEL_JOIN(name, level) name##_##level
#define KERNEL_EXPAND(name, level) KERNEL_JOIN(name, level)
#define KERNEL(name) KERNEL_EXPAND(name, KERNEL_LEVEL)

/* A vector of Reals that may lie anywhere in an array of them. */
#define VECTOR_OF(bytes) __attribute__((vector_size(bytes), aligned(sizeof(Real))))

/* Before a loop whose rounds do not depend on each other. `omp simd` would put its local arrays in memory. */
#ifdef __clang__
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif

typedef Real Vector VECTOR_OF(VECTOR_BYTES);

enum { LANES = VECTOR_BYTES / sizeof(Real) };
