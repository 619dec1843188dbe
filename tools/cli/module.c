#include "tools/cli/module.h"

#include "libcore/base/memory.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Status module_load(void *pointer_address, Module module)
{
    OWNED char *program = realpath("/proc/self/exe", NULL), *path = NULL;
    REQUIRE(program, "cannot tell where this program is, and so cannot load %s", module.file);
    TRY(text_print(&path, "%.*s/../lib/expic/%s", (int)(strrchr(program, '/') - program), program,
                   module.file));
    REQUIRE(access(path, F_OK) == 0, "this expic was built without %s; install that, and run make again",
            module.needs);
    void *library = dlopen(path, RTLD_NOW | (module.is_global ? RTLD_GLOBAL : RTLD_LOCAL));
    void *entry = library ? dlsym(library, module.entry) : NULL;
    REQUIRE(entry, "cannot load %s: %s", module.file, dlerror());
    memcpy(pointer_address, &entry, sizeof entry);
    return STATUS_OK;
}
