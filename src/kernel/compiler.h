/* Gets the libraries of a kernel into the cache, through the system's C compiler ($CC, else cc),
 * which is spawned with no shell. */
#ifndef ECOSWEEP_KERNEL_COMPILER_H
#define ECOSWEEP_KERNEL_COMPILER_H

#include "kernel/cache.h"
#include "kernel/source.h"

/* The cache entry of each unit, or NULL for one that is not to be compiled. */
typedef struct {
    char *entries[UNIT_COUNT];
} Libraries;

/* True when every entry is there and sound. With `may_compile`, the missing ones are built first,
 * and on failure `error` says why. Either way, release `libraries` with `compiler_release`. */
bool compiler_provide(const Cache *cache, const Routines *routines, const Level *level,
                      bool may_compile, Libraries *libraries, Error *error);
void compiler_release(Libraries *libraries);

#endif
