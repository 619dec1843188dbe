/* The emulator's memory, and its queue of work.
 *
 * EMULATED_MB sets the memory, EMULATED_FAULT makes that launch fail, and EMULATED_LOG names a file that gets
 * a line for each allocation and each wait of the host. */
#include "cuda_runtime.h"

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <map>
#include <sanitizer/asan_interface.h>

namespace
{

constexpr size_t LONGEST_QUEUE = 300;

/* It outlives the tool's own clean-up. */
struct Machine {
    std::map<const char *, size_t> blocks;
    size_t used = 0;
    std::deque<std::function<void()>> queue;
    std::deque<long> events;
    long queued = 0, done = 0;
};

Machine &machine()
{
    static auto *one = new Machine;
    return *one;
}

void note(const char *what, long number = 0)
{
    const char *path = getenv("EMULATED_LOG");
    FILE *log = path ? fopen(path, "a") : nullptr;
    if (!log)
        return;
    fprintf(log, "%s %ld\n", what, number);
    fclose(log);
}

void reveal(bool shown)
{
    for (auto [start, bytes] : machine().blocks)
        if (shown) // NOLINT(bugprone-branch-clone): they differ under ASan
            ASAN_UNPOISON_MEMORY_REGION(start, bytes);
        else
            ASAN_POISON_MEMORY_REGION(start, bytes);
}

void work_until(long done)
{
    Machine &state = machine();
    reveal(true);
    for (; state.done < done; state.done++) {
        state.queue.front()();
        state.queue.pop_front();
    }
    reveal(false);
}

void drain(const char *why)
{
    note(why);
    work_until(machine().queued);
}

bool is_on_device(const void *memory)
{
    auto block = machine().blocks.upper_bound((const char *)memory);
    return block != machine().blocks.begin() &&
           (--block, (const char *)memory < block->first + block->second);
}

size_t total_bytes()
{
    const char *megabytes = getenv("EMULATED_MB");
    return (size_t)(1e6 * strtod(megabytes ? megabytes : "8000", nullptr));
}

} // namespace

void emulator::enqueue(std::function<void()> work)
{
    Machine &state = machine();
    state.queue.push_back(std::move(work));
    if (++state.queued - state.done > (long)LONGEST_QUEUE)
        work_until(state.queued - (long)LONGEST_QUEUE / 2);
}

const char *cudaGetErrorString(cudaError_t code)
{
    static const char *const texts[] = {"no error", "invalid argument", "out of memory",
                                        "unspecified launch failure"};
    return texts[code];
}

cudaError_t cudaGetDeviceCount(int *count)
{
    *count = 2;
    return cudaSuccess;
}

cudaError_t cudaSetDevice(int device)
{
    note("device", device);
    return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int)
{
    *properties = {"the emulator", 1, 1};
    return cudaSuccess;
}

cudaError_t cudaDeviceSynchronize()
{
    drain("wait");
    return cudaSuccess;
}

cudaError_t cudaMemGetInfo(size_t *available, size_t *total)
{
    *total = total_bytes();
    *available = *total - machine().used;
    return cudaSuccess;
}

cudaError_t cudaMalloc(void **memory, size_t bytes)
{
    note("allocate");
    *memory = machine().used + bytes <= total_bytes() ? malloc(bytes) : nullptr;
    if (!*memory)
        return cudaErrorMemoryAllocation;
    memset(*memory, 0xff, bytes);
    ASAN_POISON_MEMORY_REGION(*memory, bytes);
    machine().used += machine().blocks[(const char *)*memory] = bytes;
    return cudaSuccess;
}

cudaError_t cudaFree(void *memory)
{
    if (!memory)
        return cudaSuccess;
    drain("free");
    auto block = machine().blocks.find((const char *)memory);
    if (block == machine().blocks.end())
        return cudaErrorInvalidValue;
    machine().used -= block->second;
    machine().blocks.erase(block);
    free(memory);
    return cudaSuccess;
}

cudaError_t cudaHostAlloc(void **memory, size_t bytes, unsigned)
{
    note("allocate");
    *memory = malloc(bytes);
    return *memory ? cudaSuccess : cudaErrorMemoryAllocation;
}

cudaError_t cudaFreeHost(void *memory)
{
    drain("free");
    free(memory);
    return cudaSuccess;
}

cudaError_t cudaMemcpy(void *to, const void *from, size_t bytes, cudaMemcpyKind kind)
{
    if (kind != cudaMemcpyDefault && (is_on_device(to) != (kind != cudaMemcpyDeviceToHost) ||
                                      is_on_device(from) != (kind != cudaMemcpyHostToDevice)))
        return cudaErrorInvalidValue;
    emulator::enqueue([=] { memcpy(to, from, bytes); });
    drain("copy");
    return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void *memory, int value, size_t bytes)
{
    if (!is_on_device(memory))
        return cudaErrorInvalidValue;
    emulator::enqueue([=] { memset(memory, value, bytes); });
    return cudaSuccess;
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned)
{
    *event = (int)machine().events.size();
    machine().events.push_back(0);
    return cudaSuccess;
}

cudaError_t cudaEventRecord(cudaEvent_t event)
{
    machine().events.at((size_t)event) = machine().queued;
    return cudaSuccess;
}

cudaError_t cudaEventSynchronize(cudaEvent_t event)
{
    long recorded = machine().events.at((size_t)event);
    if (recorded > machine().done)
        note("event");
    work_until(recorded);
    return cudaSuccess;
}
