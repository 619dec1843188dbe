/* Checked calls of the CUDA runtime, and launches. All work goes to the default stream, in order. */
#pragma once

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>

/* The first call that failed, or NULL. */
const char *fault();
bool passed(cudaError_t code, const char *call);

/* Makes a call unless an earlier one has failed. Gives whether all is still well. */
#define CHECK(call) (!fault() && passed(call, #call))

void wait();
void *allocate(size_t bytes);
void release(void *memory);

/* Zeros on the host that kernels read and write too, under the same address. */
void *allocate_mapped(size_t bytes);
void release_mapped(void *memory);

/* Memory on the device that only ever grows. */
struct Workspace {
    void *memory;
    size_t bytes;
};

void *reserve(Workspace &space, size_t bytes);

constexpr int BLOCK = 256;

struct Launch {
    const char *name;
    int64_t blocks;
    int threads;
    size_t shared_bytes;
};

/* A thread for each of `count` items. */
inline Launch each(const char *name, int64_t count)
{
    return {name, (count + BLOCK - 1) / BLOCK, BLOCK, 0};
}

template <typename... Parameters, typename... Arguments>
void launch(Launch shape, void (*kernel)(Parameters...), const Arguments &...arguments)
{
    constexpr size_t usual_shared_limit = 48 << 10;
    if (shape.blocks <= 0 || fault())
        return;
    if (shape.shared_bytes > usual_shared_limit &&
        !passed(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
                                     (int)shape.shared_bytes),
                "asking for the shared memory that this particle shape takes"))
        return;
    cudaLaunchConfig_t config = {};
    config.gridDim = dim3((unsigned)shape.blocks);
    config.blockDim = dim3((unsigned)shape.threads);
    config.dynamicSmemBytes = shape.shared_bytes;
    passed(cudaLaunchKernelEx(&config, kernel, arguments...), shape.name);
}

__device__ inline int64_t item()
{
    return (int64_t)blockIdx.x * blockDim.x + threadIdx.x;
}

#ifdef __CUDACC__
template <typename Value> __device__ Value *shared_memory()
{
    extern __shared__ double block_memory[];
    return reinterpret_cast<Value *>(block_memory);
}
#endif
