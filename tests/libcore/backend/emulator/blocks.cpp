/* The emulator's launches. */
#include "cuda_runtime.h"

#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <map>
#include <sanitizer/common_interface_defs.h>
#include <ucontext.h>
#include <vector>

dim3 threadIdx, blockIdx, blockDim;
void *emulator::block_memory;

namespace
{

/* The limits of compute capability 8.6, which has less shared memory than most. */
constexpr unsigned MOST_THREADS = 1024;
constexpr size_t MOST_ARGUMENT_BYTES = 4096, USUAL_SHARED = 48 << 10, MOST_SHARED = 99 << 10,
                 STACK = 128 << 10;

struct Fibre {
    ucontext_t context;
    const void *stack;
    size_t stack_bytes;
    jmp_buf place;
    bool has_place, has_ended;
};

Fibre scheduler, fibres[MOST_THREADS], *running;
const std::function<void()> *body;

[[noreturn]] void stop(const char *why)
{
    fprintf(stderr, "emulator: in block %u, %s\n", blockIdx.x, why);
    abort();
}

/* ASan must be told of each change of stack, and tells where the scheduler's is. */
void arrive([[maybe_unused]] void *fake_stack, [[maybe_unused]] bool on_fibre)
{
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_finish_switch_fiber(fake_stack, on_fibre ? &scheduler.stack : nullptr,
                                    on_fibre ? &scheduler.stack_bytes : nullptr);
#endif
}

/* swapcontext makes a system call, and a jump does not. This is the C library's own, because ASan's would
 * wipe its guards on the stack. */
const auto jump =
    (void (*)(jmp_buf, int))dlsym(dlopen(LIBC_SO, RTLD_LAZY), "_longjmp"); // NOLINT(cert-err58-cpp)

void change(Fibre &from, Fibre &to)
{
    void *fake_stack = nullptr;
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_start_switch_fiber(&fake_stack, to.stack, to.stack_bytes);
#endif
    from.has_place = true;
    if (!_setjmp(from.place)) { // NOLINT(cert-err52-cpp): no stack is unwound
        if (to.has_place)
            jump(to.place, 1);
        setcontext(&to.context);
    }
    arrive(fake_stack, &to == &scheduler);
}

void serve()
{
    arrive(nullptr, true);
    for (;;) {
        (*body)();
        running->has_ended = true;
        change(*running, scheduler);
    }
}

/* Runs a thread up to its next barrier, and returns whether it has ended instead. */
bool resume(unsigned thread)
{
    Fibre &fibre = fibres[thread];
    if (!fibre.stack) {
        getcontext(&fibre.context);
        fibre.stack = fibre.context.uc_stack.ss_sp = malloc(STACK);
        fibre.stack_bytes = fibre.context.uc_stack.ss_size = STACK;
        makecontext(&fibre.context, serve, 0);
    }
    threadIdx.x = thread;
    fibre.has_ended = false;
    running = &fibre;
    change(scheduler, fibre);
    running = nullptr;
    return fibre.has_ended;
}

void run_block(bool backwards)
{
    auto thread = [=](unsigned turn) { return backwards ? blockDim.x - 1 - turn : turn; };
    bool ended = resume(thread(0));
    for (unsigned turn = 1; ended && turn < blockDim.x; turn++) { /* with no barrier, they need no fibres */
        threadIdx.x = thread(turn);
        (*body)();
    }
    for (unsigned first = 1; !ended; first = 0)
        for (unsigned turn = first; turn < blockDim.x; turn++) {
            bool has_ended = resume(thread(turn));
            if (turn > 0 && has_ended != ended)
                stop("some threads have ended while others wait at a barrier");
            ended = has_ended;
        }
}

void run_grid(cudaLaunchConfig_t config, const std::function<void()> &thread, bool backwards)
{
    body = &thread;
    blockDim = config.blockDim;
    std::vector<char> shared(config.dynamicSmemBytes);
    emulator::block_memory = shared.data();
    for (unsigned turn = 0; turn < config.gridDim.x; turn++) {
        blockIdx.x = backwards ? config.gridDim.x - 1 - turn : turn;
        std::fill(shared.begin(), shared.end(), (char)0xff);
        run_block(backwards != (turn % 2 == 1));
    }
}

std::map<const void *, size_t> &allowed_shared()
{
    static std::map<const void *, size_t> by_kernel;
    return by_kernel;
}

} // namespace

void __syncthreads()
{
    if (!running)
        stop("a thread waits at a barrier that the first has not met");
    change(*running, scheduler);
}

cudaError_t emulator::allow_shared(const void *kernel, int bytes)
{
    allowed_shared()[kernel] = (size_t)bytes;
    return (size_t)bytes <= MOST_SHARED ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t emulator::launch(const cudaLaunchConfig_t &config, const void *kernel, size_t argument_bytes,
                             std::function<void()> thread)
{
    static long launches;
    const char *faulty = getenv("EMULATED_FAULT");
    if (++launches == (faulty ? strtol(faulty, nullptr, 10) : 0))
        return cudaErrorLaunchFailure;
    if (!config.gridDim.x || !config.blockDim.x || config.blockDim.x > MOST_THREADS ||
        argument_bytes > MOST_ARGUMENT_BYTES ||
        config.dynamicSmemBytes > std::max(USUAL_SHARED, allowed_shared()[kernel]))
        return cudaErrorInvalidValue;
    enqueue([config, thread = std::move(thread), backwards = launches % 2 == 1] {
        run_grid(config, thread, backwards);
    });
    return cudaSuccess;
}
