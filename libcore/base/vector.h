/* For *_kernel.c only: the vector type of the level being compiled, and the names of its entry points. */
#pragma once

#include "libcore/base/real.h"

#include <stddef.h>

#if defined(__AVX512F__) || defined(EXPIC_WIDE_VECTORS) /* which lets the tests try this width on AVX2 */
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

#define NOINLINE static __attribute__((noinline))

typedef Real Vector VECTOR_OF(VECTOR_BYTES);

enum { LANES = VECTOR_BYTES / sizeof(Real) };

/* A value in every lane. */
#define SPREAD(value) ((value) - (Vector){0})

/* Four values, whatever the level. */
typedef Real Quad VECTOR_OF(4 * sizeof(Real));
typedef Real Pair VECTOR_OF(2 * sizeof(Real));

#if defined(__clang__) || __GNUC__ >= 12
#define SHUFFLE __builtin_shufflevector
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (__typeof__((a) < (b))){__VA_ARGS__})
#endif

/* Quads holds two quads where one would fill only half a vector of 256 bits, and else one. QUADS_OF gives
 * each quad a value of its own, and QUADS_FROM gives each the same four. */
#if defined(EXPIC_SINGLE) && VECTOR_BYTES >= 32
#include <immintrin.h>
typedef Real Quads VECTOR_OF(2 * sizeof(Quad));
#define QUADS_OF(low, high) SHUFFLE((low) - (Quads){0}, (high) - (Quads){0}, 0, 1, 2, 3, 12, 13, 14, 15)
#define QUADS_FROM(quad) ((Quads)_mm256_broadcast_ps((const __m128 *)&(quad)))
#else
typedef Quad Quads;
#define QUADS_OF(low, high) ((void)(high), (low) - (Quads){0})
#define QUADS_FROM(quad) (quad)
#endif

enum { QUADS_PER_VECTOR = sizeof(Quads) / (4 * sizeof(Real)) };

/* Makes lane i of out[j] lane j of row i. The rows lie `stride` values apart, and those from `rows` on are 0.
 */
INLINE void transpose(Quad out[4], const Real *in, ptrdiff_t stride, int rows)
{
    Quad a = *(const Quad *)in, zero = {0};
    Quad b = rows > 1 ? *(const Quad *)(in + stride) : zero;
    Quad c = rows > 2 ? *(const Quad *)(in + 2 * stride) : zero;
    Quad d = rows > 3 ? *(const Quad *)(in + 3 * stride) : zero;
    Quad even[] = {SHUFFLE(a, b, 0, 4, 2, 6), SHUFFLE(c, d, 0, 4, 2, 6)};
    Quad odd[] = {SHUFFLE(a, b, 1, 5, 3, 7), SHUFFLE(c, d, 1, 5, 3, 7)};
    out[0] = SHUFFLE(even[0], even[1], 0, 1, 4, 5);
    out[1] = SHUFFLE(odd[0], odd[1], 0, 1, 4, 5);
    out[2] = SHUFFLE(even[0], even[1], 2, 3, 6, 7);
    out[3] = SHUFFLE(odd[0], odd[1], 2, 3, 6, 7);
}
