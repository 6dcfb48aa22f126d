/* The user's folder of compiled kernels. Its files are code that will be run, so nobody else may be
 * able to write there. An entry ends with a checksum, and appears by an atomic rename. */
#ifndef ECOSWEEP_KERNEL_CACHE_H
#define ECOSWEEP_KERNEL_CACHE_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    char *folder;
    bool temporary; /* the usual folder could not be made, and this one goes at `cache_close` */
} Cache;

/* $ECOSWEEP_CACHE, else ecosweep in the XDG cache. */
bool cache_open(Cache *cache, Error *error);
void cache_close(Cache *cache);

/* The path of the entry for this key, which the caller frees. */
char *cache_entry(const Cache *cache, const char *key, size_t length);

bool cache_is_sound(const char *entry);

/* Seals a library that was built inside the cache's folder, and moves it into place. */
bool cache_store(const char *library, const char *entry);

/* Waits for any other process that is building this entry. The lock saves work but guards nothing,
 * so a file system without locks does no harm. Release it with `cache_unlock`. */
int cache_lock(const char *entry);
void cache_unlock(const char *entry, int lock);

/* Removes a folder of plain files. */
void cache_remove_folder(const char *folder);

#endif
