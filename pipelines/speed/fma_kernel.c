#include "pipelines/speed/fma.h"

#include "libcore/base/vector.h"

/* More sums than two units have in flight, and few enough for the registers. */
enum { SUMS = 12 };

double KERNEL(fma_rounds)(long rounds)
{
    volatile Real opaque = (Real)0.5; /* so that the compiler must do the work */
    Vector factor = (Vector){0} + opaque, sum[SUMS];
    for (int n = 0; n < SUMS; n++)
        sum[n] = factor + (Real)n;
    for (long round = 0; round < rounds; round++) {
#pragma GCC unroll 12
        for (int n = 0; n < SUMS; n++)
            sum[n] = sum[n] * factor + factor;
    }
    for (int n = 0; n < SUMS; n++)
        for (int lane = 0; lane < LANES; lane++)
            opaque += sum[n][lane];
    return 2.0 * SUMS * LANES * (double)rounds;
}
