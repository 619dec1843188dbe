/* The precision of fields and particles, and the marks of arithmetic that every device shares. */
#pragma once

#include <float.h>
#include <math.h>

#ifdef EXPIC_SINGLE
typedef float Real;
#define REAL_EPSILON FLT_EPSILON
#define real_sqrt sqrtf
#define IN_PRECISION(name) name##_in_single
#else
typedef double Real;
#define REAL_EPSILON DBL_EPSILON
#define real_sqrt sqrt
#define IN_PRECISION(name) name##_in_double
#endif

/* INLINE functions are always inlined, so constant arguments specialise them at compile time. */
#ifdef __CUDACC__
#define INLINE static __host__ __device__ __forceinline__
#define UNROLL _Pragma("unroll")
#else
#define INLINE static inline __attribute__((always_inline))
#if defined(__clang__) && defined(KERNEL_LEVEL) /* only kernels have constant counts */
#define UNROLL _Pragma("clang loop unroll(full)")
#elif defined(__cplusplus) /* the CUDA kernels, on the host */
#define UNROLL
#else
#define UNROLL _Pragma("GCC unroll 8")
#endif
#endif

INLINE int min_int(int a, int b)
{
    return a < b ? a : b;
}

INLINE int max_int(int a, int b)
{
    return a > b ? a : b;
}

INLINE int divide_up(int value, int divisor)
{
    return (value + divisor - 1) / divisor;
}

INLINE int round_up(int value, int multiple)
{
    return divide_up(value, multiple) * multiple;
}

INLINE double square(double value)
{
    return value * value;
}
