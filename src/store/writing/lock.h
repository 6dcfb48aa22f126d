/* The right to write one result file. It is a lock on a small file beside the result, so it holds
 * across a replacement, leaves readers alone, and ends with its process however that ends. */
#ifndef ECOSWEEP_STORE_WRITING_LOCK_H
#define ECOSWEEP_STORE_WRITING_LOCK_H

#include "base/error.h"

typedef struct Lock Lock;

/* NULL if another process has it, or if the folder cannot be written. */
Lock *lock_acquire(const char *path, Error *error);
void lock_release(Lock *lock);

/* False on a file system that has no locks. */
bool lock_is_enforced(const Lock *lock);

/* The result file, with symbolic links followed. */
const char *lock_target(const Lock *lock);

/* A free name in the same folder, for the holder to build a new file under. Whatever a killed
 * holder left there is gone. */
const char *lock_draft(const Lock *lock);

#endif
