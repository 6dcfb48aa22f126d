/* Loops over several numbers at once, in code that is built before the processor is known. Products
 * are never fused, so every processor gives the same bits. */
#ifndef ECOSWEEP_BASE_WIDE_H
#define ECOSWEEP_BASE_WIDE_H

enum {
    WIDE_COUNT = 4
};

/* May lie anywhere in an array of doubles. */
typedef double Wide
    __attribute__((vector_size(WIDE_COUNT * sizeof(double)), aligned(8), may_alias));

/* Before a function: it is built for AVX2 too, and the loader picks the one that runs here. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define WIDE_FUNCTION __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_FUNCTION
#endif

#endif
