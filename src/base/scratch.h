/* Named scratch arrays that last until the end of their block, like local arrays of any size. They
 * come from a stack that belongs to the thread, or from the heap if they do not fit on it. Their
 * values start undefined. */
#ifndef ECOSWEEP_BASE_SCRATCH_H
#define ECOSWEEP_BASE_SCRATCH_H

#include <stddef.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): a declared type and name cannot have them. */
#define SCRATCH_OF(type, name, count)                                                              \
    type *name __attribute__((cleanup(scratch_release))) =                                         \
        scratch_take((size_t)(count) * sizeof(type))
/* NOLINTEND(bugprone-macro-parentheses) */

#define SCRATCH(name, count) SCRATCH_OF(double, name, count)

void *scratch_take(size_t size) __attribute__((returns_nonnull));
void scratch_release(void *pointer_to_block);

#endif
