#include "libcore/backend/cuda/sort.cuh"

#include <cub/device/device_radix_sort.cuh>

void sort_pairs(Workspace &space, uint32_t *sorted_keys, uint32_t *sorted_values, const uint32_t *keys,
                const uint32_t *values, int count, int bits)
{
    size_t bytes = 0;
    if (!CHECK(cub::DeviceRadixSort::SortPairs(nullptr, bytes, keys, sorted_keys, values, sorted_values,
                                               count, 0, bits)))
        return;
    void *memory = reserve(space, bytes);
    (void)CHECK(cub::DeviceRadixSort::SortPairs(memory, bytes, keys, sorted_keys, values, sorted_values,
                                                count, 0, bits));
}
