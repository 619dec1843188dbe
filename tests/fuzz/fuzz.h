/* What the fuzzers share. Each is given bytes that must be refused or read, but never crash or hang. */
#pragma once

#include "libcore/base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Returns whether it was a success. */
static inline bool passed(Status status)
{
    bool fine = !status.error;
    status_free(&status);
    return fine;
}

static inline FILE *file_of(const uint8_t *data, size_t size)
{
    FILE *file = fmemopen((void *)data, size, "rb");
    if (!file)
        abort();
    return file;
}
