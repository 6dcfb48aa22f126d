#include "base/arena.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    OWNED_IN_A_BLOCK = 254,
    CHUNK_SIZE = 1 << 14,
    ALIGNMENT = sizeof(double),
/* Pieces up to this size share a chunk, except where the address sanitizer is to see overruns. */
#ifdef __SANITIZE_ADDRESS__
    LARGEST_SHARED = 0,
#else
    LARGEST_SHARED = 64,
#endif
};

typedef struct ArenaBlock {
    struct ArenaBlock *next;
    size_t count;
    void *owned[OWNED_IN_A_BLOCK];
    size_t sizes[OWNED_IN_A_BLOCK]; /* 0 for what was adopted */
} ArenaBlock;

void *arena_adopt(Arena *arena, void *block) {
    if (!arena->blocks || arena->blocks->count == OWNED_IN_A_BLOCK) {
        ArenaBlock *added = memory_allocate(1, sizeof *added);
        added->next = arena->blocks;
        arena->blocks = added;
    }
    arena->blocks->owned[arena->blocks->count++] = block;
    return block;
}

static void *allocate_apart(Arena *arena, size_t count, size_t size) {
    void *block = arena_adopt(arena, memory_allocate(count, size));
    arena->blocks->sizes[arena->blocks->count - 1] = count * size;
    return block;
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    if (!count || !size || count > LARGEST_SHARED / size) {
        return allocate_apart(arena, count, size);
    }
    size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (bytes > arena->spare_size) {
        arena->spare = allocate_apart(arena, CHUNK_SIZE, 1);
        arena->spare_size = CHUNK_SIZE;
    }
    arena->spare_size -= bytes;
    return arena->spare + arena->spare_size;
}

char *arena_text(Arena *arena, const char *bytes, size_t length) {
    return memcpy(arena_allocate(arena, length + 1, 1), bytes, length);
}

size_t arena_save(const Arena *arena, char *copy) {
    size_t size = 0;
    for (const ArenaBlock *block = arena->blocks; block; block = block->next) {
        for (size_t place = 0; place < block->count; size += block->sizes[place++]) {
            if (copy) {
                memcpy(copy + size, block->owned[place], block->sizes[place]);
            }
        }
    }
    return size;
}

void arena_restore(Arena *arena, const char *copy) {
    for (ArenaBlock *block = arena->blocks; block; block = block->next) {
        for (size_t place = 0; place < block->count; copy += block->sizes[place++]) {
            memcpy(block->owned[place], copy, block->sizes[place]);
        }
    }
}

void arena_release(Arena *arena) {
    arena->spare_size = 0;
    while (arena->blocks) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        for (size_t place = 0; place < block->count; place++) {
            free(block->owned[place]);
        }
        free(block);
    }
}
