#include "libcore/backend/gpu/backend.h"

#include "libcore/backend/gpu/loops.h"

#include <string.h>

static Status status(const Backend *backend)
{
    REQUIRE(!backend->gpu->fault(), "the GPU failed in %s", backend->gpu->fault());
    return STATUS_OK;
}

static Status require(const Backend *backend, const Grid *grid, double bytes, const char *subject)
{
    (void)grid;
    double room = backend->gpu->free_bytes();
    TRY(status(backend));
    REQUIRE(bytes <= room,
            "out of memory on the GPU: %s needs %.3g GB more, and %s has %.3g GB free; use --precision "
            "single, more GPUs, or fewer cells or particles",
            subject, 1e-9 * bytes, backend->name, 1e-9 * room);
    return STATUS_OK;
}

static Status allocate(const Backend *backend, void *pointer_address, size_t count, size_t size)
{
    TRY(require(backend, NULL, (double)count * (double)size, "the next array"));
    void *memory = backend->gpu->allocate(count * size);
    memcpy(pointer_address, &memory, sizeof memory);
    return status(backend);
}

static void release(const Backend *backend, void *memory)
{
    if (memory)
        backend->gpu->release(memory);
}

static void copy(const Backend *backend, void *to, const void *from, size_t bytes)
{
    backend->gpu->copy(to, from, bytes);
}

static void wait_for_queue(const Backend *backend)
{
    backend->gpu->wait();
}

Backend gpu_backend(const Gpu *gpu)
{
    return (Backend){.name = gpu->name,
                     .allocate = allocate,
                     .release = release,
                     .copy = copy,
                     .require = require,
                     .wait = wait_for_queue,
                     .status = status,
                     .fields = &gpu_field_loops,
                     .stencils = &gpu_stencil_loops,
                     .particles = &gpu_particle_loops,
                     .state = &gpu_state_transfers,
                     .gpu = gpu};
}
