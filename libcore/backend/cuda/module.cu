#include "libcore/backend/cuda/module.cuh"

static double free_bytes()
{
    size_t available = 0, total = 0;
    return CHECK(cudaMemGetInfo(&available, &total)) ? (double)available : 0;
}

static void copy(void *to, const void *from, size_t bytes)
{
    (void)CHECK(cudaMemcpy(to, from, bytes, cudaMemcpyDefault));
}

extern "C" __attribute__((visibility("default"))) const char *expic_device_open(const Gpu **opened, int turn)
{
    static cudaDeviceProp properties;
    static ParticleKernels particles;
    static Gpu device;
    int count = 0;
    if (!CHECK(cudaGetDeviceCount(&count)) || !count)
        return fault() ? fault() : "CUDA sees none";
    if (!CHECK(cudaSetDevice(turn % count)) || !CHECK(cudaGetDeviceProperties(&properties, turn % count)))
        return fault();
    if (!properties.unifiedAddressing || !properties.canMapHostMemory)
        return "it cannot share addresses with the host";
    device.name = properties.name;
    device.fault = fault;
    device.wait = wait;
    device.free_bytes = free_bytes;
    device.allocate = allocate;
    device.release = release;
    device.copy = copy;
    device.particles = &particles;
    provide_fields(device);
    provide_stencils(device);
    provide_particles(particles);
    provide_pushes(particles);
    provide_ionisation(particles);
    *opened = &device;
    return fault();
}
