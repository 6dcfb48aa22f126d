#include "base/scratch.h"

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Under the address sanitizer everything comes from the heap, where an overrun is seen. */
enum {
#ifdef __SANITIZE_ADDRESS__
    STACK_SIZE = 1,
#else
    STACK_SIZE = 1 << 18,
#endif
    ALIGNMENT = 16,
};

static _Thread_local _Alignas(ALIGNMENT) char stack[STACK_SIZE];
static _Thread_local size_t used;

void *scratch_take(size_t size) {
    size_t start = used;
    size_t end = start + (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (end >= STACK_SIZE) {
        return memory_resize(NULL, size, 1);
    }
    used = end;
    return stack + start;
}

void scratch_release(void *pointer_to_block) {
    void *block = NULL;
    memcpy(&block, pointer_to_block, sizeof block);
    size_t start = (uintptr_t)block - (uintptr_t)stack;
    if (start < STACK_SIZE) {
        used = start;
    } else {
        free(block);
    }
}
