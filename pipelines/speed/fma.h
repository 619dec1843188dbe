/* The rate of fused multiply-adds that one core can reach, which no kernel can pass. */
#pragma once

#include "libcore/base/cpu.h"

/* Does rounds of independent multiply-adds, and returns the number of floating-point operations. */
typedef double FmaRounds(long rounds);
DECLARE_KERNEL(FmaRounds, fma_rounds);
