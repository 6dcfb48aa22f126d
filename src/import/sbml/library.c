#include "import/sbml/library.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

Library libsbml;

static void *open_library(void) {
    /* Where the build found it, or else wherever the system keeps the same version. */
    static const char path[] = ECOSWEEP_SBML_LIBRARY;
    void *handle = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    return handle ? handle : dlopen(ECOSWEEP_SBML_SONAME, RTLD_LAZY | RTLD_LOCAL);
}

const char *library_load(void) {
#define LIBRARY_SLOT(name) {#name, &libsbml.name},
    static const struct {
        const char *name;
        void *slot;
    } functions[] = {LIBRARY_FUNCTIONS(LIBRARY_SLOT)};
    static bool is_loaded;
    void *handle = is_loaded ? NULL : open_library();
    for (size_t place = 0; handle && place < sizeof functions / sizeof *functions; place++) {
        void *address = dlsym(handle, functions[place].name);
        if (!address) {
            return dlerror();
        }
        memcpy(functions[place].slot, (const void *)&address, sizeof address);
    }
    is_loaded = is_loaded || handle;
    return is_loaded ? NULL : dlerror();
}
