/* Allocation that never returns NULL. Input sizes are limited where they are read, so running out
 * of memory is no error that a caller could mend: it ends the process with one line. */
#ifndef ECOSWEEP_BASE_MEMORY_H
#define ECOSWEEP_BASE_MEMORY_H

#include <stddef.h>

/* Zeroed. Release all of these with `free`. */
void *memory_allocate(size_t count, size_t size) __attribute__((returns_nonnull));

/* Zeroed, and aligned for the widest vector. */
void *memory_allocate_aligned(size_t count, size_t size) __attribute__((returns_nonnull));

/* The added part is not zeroed. */
void *memory_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

/* Room for one more item in a list of `count` that has only ever grown by this call. */
void *memory_grow(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

void *memory_copy(const void *block, size_t count, size_t size) __attribute__((returns_nonnull));

#endif
