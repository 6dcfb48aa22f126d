#include "base/arena.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    OWNED_IN_A_BLOCK = 254
};

typedef struct ArenaBlock {
    struct ArenaBlock *next;
    size_t count;
    void *owned[OWNED_IN_A_BLOCK];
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

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    return arena_adopt(arena, memory_allocate(count, size));
}

char *arena_text(Arena *arena, const char *bytes, size_t length) {
    return memcpy(arena_allocate(arena, length + 1, 1), bytes, length);
}

void arena_release(Arena *arena) {
    while (arena->blocks) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        for (size_t place = 0; place < block->count; place++) {
            free(block->owned[place]);
        }
        free(block);
    }
}
