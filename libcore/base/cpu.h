/* Vector levels. Each *_kernel.c is compiled once per level, and the best one is chosen at run time. */
#pragma once

#include "libcore/base/status.h"

typedef enum { VECTOR_BASELINE, VECTOR_AVX2, VECTOR_AVX512 } VectorLevel;

extern const char *const vector_level_names[];

/* The best level of this processor, lowered to the one that $EXPIC_VECTOR names. */
VectorLevel vector_level(void);

/* Checks the environment and flushes denormals, which the tails of a pulse are full of. Call it before any
 * thread starts: threads inherit the mode, and results must not depend on which of them did the work. */
Status cpu_prepare(void);

#ifdef __x86_64__
#define DECLARE_KERNEL(Type, name) Type name##_baseline, name##_avx2, name##_avx512
#define SELECT_KERNEL(name)                          \
    (vector_level() == VECTOR_AVX512 ? name##_avx512 \
     : vector_level() == VECTOR_AVX2 ? name##_avx2   \
                                     : name##_baseline)
#else
#define DECLARE_KERNEL(Type, name) Type name##_baseline
#define SELECT_KERNEL(name) name##_baseline
#endif
