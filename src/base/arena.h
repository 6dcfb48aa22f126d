/* Many small allocations that are released together. */
#ifndef ECOSWEEP_BASE_ARENA_H
#define ECOSWEEP_BASE_ARENA_H

#include <stddef.h>

/* Starts as `Arena arena = {0}`. */
typedef struct {
    struct ArenaBlock *blocks;
    char *spare; /* the unused part of a chunk for small pieces */
    size_t spare_size;
} Arena;

/* Zeroed. */
void *arena_allocate(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));

static inline double *arena_numbers(Arena *arena, size_t count) {
    return arena_allocate(arena, count, sizeof(double));
}

/* Takes over a block from `malloc`, and returns it. */
void *arena_adopt(Arena *arena, void *block);

/* A copy that ends in a NUL. */
char *arena_text(Arena *arena, const char *bytes, size_t length) __attribute__((returns_nonnull));

/* Copies the contents of all that was allocated, unless `copy` is NULL, and returns their size.
 * They can be put back for as long as nothing more is allocated. */
size_t arena_save(const Arena *arena, char *copy);
void arena_restore(Arena *arena, const char *copy);

void arena_release(Arena *arena);

#endif
