/* The parts of expic that are loaded only on demand. They lie in lib/expic, beside the programs' bin. */
#pragma once

#include "libcore/base/status.h"

typedef struct {
    const char *file, *entry;
    const char *needs; /* what the build must find for it */
    bool is_global;    /* its libraries' symbols are for modules of their own too */
} Module;

/* Points a function pointer at its entry point. */
Status module_load(void *pointer_address, Module module);
