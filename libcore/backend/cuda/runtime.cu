#include "libcore/backend/cuda/runtime.cuh"

#include <cstdio>
#include <cstring>

static char first_fault[400];

const char *fault()
{
    return *first_fault ? first_fault : nullptr;
}

bool passed(cudaError_t code, const char *call)
{
    if (code != cudaSuccess && !fault())
        snprintf(first_fault, sizeof first_fault, "%.*s: %s", (int)strcspn(call, "("), call,
                 cudaGetErrorString(code));
    return !fault();
}

void wait()
{
    (void)CHECK(cudaDeviceSynchronize());
}

void *allocate(size_t bytes)
{
    void *memory = nullptr;
    if (CHECK(cudaMalloc(&memory, bytes ? bytes : 1)))
        (void)CHECK(cudaMemsetAsync(memory, 0, bytes));
    return memory;
}

void release(void *memory)
{
    passed(cudaFree(memory), "cudaFree");
}

void *allocate_mapped(size_t bytes)
{
    void *memory = nullptr;
    if (CHECK(cudaHostAlloc(&memory, bytes, cudaHostAllocMapped)))
        memset(memory, 0, bytes);
    return memory;
}

void release_mapped(void *memory)
{
    if (memory)
        passed(cudaFreeHost(memory), "cudaFreeHost");
}

void *reserve(Workspace &space, size_t bytes)
{
    if (bytes > space.bytes) {
        release(space.memory);
        space.bytes = bytes + bytes / 4;
        space.memory = allocate(space.bytes);
    }
    return space.memory;
}
