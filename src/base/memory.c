#include "base/memory.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WIDEST_VECTOR = 64
};

static void *require(void *block) {
    if (!block) {
        fputs("ecosweep: out of memory\n", stderr);
        _Exit(1);
    }
    return block;
}

static size_t bytes_for(size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes)) {
        require(NULL);
    }
    return bytes ? bytes : 1;
}

void *memory_allocate(size_t count, size_t size) {
    return require(calloc(1, bytes_for(count, size)));
}

void *memory_allocate_aligned(size_t count, size_t size) {
    size_t bytes = bytes_for(bytes_for(count, size) / WIDEST_VECTOR + 1, WIDEST_VECTOR);
    return memset(require(aligned_alloc(WIDEST_VECTOR, bytes)), 0, bytes);
}

void *memory_resize(void *block, size_t count, size_t size) {
    return require(realloc(block, bytes_for(count, size)));
}

void *memory_grow(void *block, size_t count, size_t size) {
    bool is_full = (count & (count - 1)) == 0; /* the room is always a power of two */
    return is_full || !block ? memory_resize(block, count ? 2 * count : 1, size) : block;
}

void *memory_copy(const void *block, size_t count, size_t size) {
    void *copy = memory_allocate(count, size);
    return count ? memcpy(copy, block, count * size) : copy;
}
