#include "libcore/grid/device.h"

#include "libcore/base/memory.h"

#include <stdlib.h>
#include <string.h>

Status device_allocate(void *pointer_address, const Device *device, size_t count, size_t size)
{
    if (!device)
        return memory_allocate(pointer_address, count, size);
    TRY(device_require(device, (double)count * (double)size, "the next array"));
    void *memory = device->allocate(count * size);
    memcpy(pointer_address, &memory, sizeof memory);
    return device_status(device);
}

void device_release(void *memory, const Device *device)
{
    if (device && memory)
        device->release(memory);
    else
        free(memory);
}

Status device_mirror(void *pointer_address, const Device *device, const void *memory, size_t bytes)
{
    void *copy = NULL;
    TRY(device_allocate(&copy, device, bytes, 1));
    memcpy(pointer_address, &copy, sizeof copy);
    device->copy(copy, memory, bytes);
    return device_status(device);
}

Status device_status(const Device *device)
{
    REQUIRE(!device || !device->fault(), "the GPU failed in %s", device->fault());
    return STATUS_OK;
}

Status device_require(const Device *device, double bytes, const char *subject)
{
    double room = device->free_bytes();
    TRY(device_status(device));
    REQUIRE(bytes <= room,
            "out of memory on the GPU: %s needs %.3g GB more, and %s has %.3g GB free; use --precision "
            "single, more "
            "GPUs, or fewer cells or particles",
            subject, 1e-9 * bytes, device->name, 1e-9 * room);
    return STATUS_OK;
}
