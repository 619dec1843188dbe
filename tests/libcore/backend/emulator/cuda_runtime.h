/* As much of the CUDA runtime as expic uses, on the host, so that its kernels and launches can be tested
 * without a GPU.
 *
 * Blocks run one by one, and their threads as fibres that change at each barrier. The order of both turns
 * with every launch, and shared memory starts as NaN, so a missing barrier shows in the results. Under ASan,
 * device memory is out of bounds to the host, and shared memory ends where the launch says. */
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>

#define __global__
#define __device__
#define __grid_constant__
#define __launch_bounds__(...)

using std::isfinite;

enum cudaError_t { cudaSuccess, cudaErrorInvalidValue, cudaErrorMemoryAllocation, cudaErrorLaunchFailure };
enum cudaMemcpyKind {
    cudaMemcpyHostToDevice,
    cudaMemcpyDeviceToHost,
    cudaMemcpyDeviceToDevice,
    cudaMemcpyDefault
};
enum { cudaHostAllocMapped, cudaEventDisableTiming, cudaFuncAttributeMaxDynamicSharedMemorySize };

struct dim3 {
    unsigned x;
    dim3(unsigned count = 1) noexcept : x(count)
    {
    }
};

struct cudaLaunchConfig_t {
    dim3 gridDim, blockDim;
    size_t dynamicSmemBytes;
};

struct cudaDeviceProp {
    char name[256];
    int unifiedAddressing, canMapHostMemory;
};

using cudaEvent_t = int;

extern dim3 threadIdx, blockIdx, blockDim;

void __syncthreads();

template <typename Value> Value atomicAdd(Value *sum, Value term)
{
    Value before = *sum;
    *sum += term;
    return before;
}

const char *cudaGetErrorString(cudaError_t code);
cudaError_t cudaGetDeviceCount(int *count);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int device);
cudaError_t cudaDeviceSynchronize();
cudaError_t cudaMemGetInfo(size_t *available, size_t *total);
cudaError_t cudaMalloc(void **memory, size_t bytes);
cudaError_t cudaFree(void *memory);
cudaError_t cudaHostAlloc(void **memory, size_t bytes, unsigned flags);
cudaError_t cudaFreeHost(void *memory);
cudaError_t cudaMemcpy(void *to, const void *from, size_t bytes, cudaMemcpyKind kind);
cudaError_t cudaMemsetAsync(void *memory, int value, size_t bytes);
cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned flags);
cudaError_t cudaEventRecord(cudaEvent_t event);
cudaError_t cudaEventSynchronize(cudaEvent_t event);

namespace emulator
{

/* Work is only queued, as on a GPU. It is done when the host waits for it, or has got far ahead. */
void enqueue(std::function<void()> work);
cudaError_t launch(const cudaLaunchConfig_t &config, const void *kernel, size_t argument_bytes,
                   std::function<void()> thread);
cudaError_t allow_shared(const void *kernel, int bytes);
extern void *block_memory;

} // namespace emulator

template <typename Kernel> cudaError_t cudaFuncSetAttribute(Kernel *kernel, int, int bytes)
{
    return emulator::allow_shared((const void *)kernel, bytes);
}

template <typename... Parameters, typename... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t *config, void (*kernel)(Parameters...),
                               const Arguments &...arguments)
{
    return emulator::launch(*config, (const void *)kernel, (sizeof(Parameters) + ...),
                            [=] { kernel(arguments...); });
}

template <typename Value> Value *shared_memory()
{
    return static_cast<Value *>(emulator::block_memory);
}
