#include "libcore/base/cpu.h"

#include "libcore/base/names.h"

#include <stdint.h>
#include <stdlib.h>

#ifdef __x86_64__
#include <pmmintrin.h>
#endif

const char *const vector_level_names[] = {"baseline", "avx2", "avx512", NULL};

static VectorLevel best_level(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        return VECTOR_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return VECTOR_AVX2;
#endif
    return VECTOR_BASELINE;
}

VectorLevel vector_level(void)
{
    const char *name = getenv("EXPIC_VECTOR");
    int wanted = name ? name_index(name, vector_level_names) : -1;
    return wanted >= 0 && wanted < (int)best_level() ? (VectorLevel)wanted : best_level();
}

static void flush_denormals(void)
{
#if defined(__x86_64__)
    _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
    _MM_SET_DENORMALS_ZERO_MODE(_MM_DENORMALS_ZERO_ON);
#elif defined(__aarch64__)
    const uint64_t flush_to_zero = 1U << 24;
    uint64_t control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control | flush_to_zero));
#endif
}

Status cpu_prepare(void)
{
    flush_denormals();
    const char *name = getenv("EXPIC_VECTOR");
    int wanted;
    if (name && *name)
        TRY(status_within("EXPIC_VECTOR", name_find(&wanted, "level", name, vector_level_names)));
    const char *memory = getenv("EXPIC_MEMORY_GB");
    char *end = NULL;
    REQUIRE(!memory || !*memory || (strtod(memory, &end) > 0 && !*end),
            "EXPIC_MEMORY_GB must be a plain number above 0, like 64");
    return STATUS_OK;
}
