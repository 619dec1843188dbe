/* CUB's radix sort, as its documentation describes it. */
#pragma once

#include <algorithm>
#include <cstdint>
#include <cuda_runtime.h>
#include <numeric>

namespace cub
{

struct DeviceRadixSort {
    static cudaError_t SortPairs(void *space, size_t &bytes, const uint32_t *keys, uint32_t *sorted_keys,
                                 const uint32_t *values, uint32_t *sorted_values, int count, int begin_bit,
                                 int end_bit)
    {
        size_t needed = sizeof(uint32_t) * (size_t)count;
        if (!space)
            bytes = needed;
        if (!space || bytes < needed)
            return space ? cudaErrorInvalidValue : cudaSuccess;
        emulator::enqueue([=] {
            auto *order = static_cast<uint32_t *>(space);
            auto digits = [=](uint32_t n) { return (keys[n] & ((UINT64_C(1) << end_bit) - 1)) >> begin_bit; };
            std::iota(order, order + count, 0);
            std::stable_sort(order, order + count,
                             [=](uint32_t a, uint32_t b) { return digits(a) < digits(b); });
            for (int n = 0; n < count; n++) {
                sorted_keys[n] = keys[order[n]];
                sorted_values[n] = values[order[n]];
            }
        });
        return cudaSuccess;
    }
};

} // namespace cub
