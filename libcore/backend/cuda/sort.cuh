/* Sorting, by CUB. It has a file to itself because it is slow to compile, and the same in both precisions. */
#pragma once

#include "libcore/backend/cuda/runtime.cuh"

/* Stable, by the lowest `bits` of the keys. */
void sort_pairs(Workspace &space, uint32_t *sorted_keys, uint32_t *sorted_values, const uint32_t *keys,
                const uint32_t *values, int count, int bits);
