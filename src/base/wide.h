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

/* target += factor·source. Inlined, so it is as wide as its caller. */
static inline __attribute__((always_inline)) void
wide_add_multiple(double *target, double factor, const double *source, int count) {
    int place = 0;
    for (; place + WIDE_COUNT <= count; place += WIDE_COUNT) {
        *(Wide *)(target + place) += factor * *(const Wide *)(source + place);
    }
    for (; place < count; place++) {
        target[place] += factor * source[place];
    }
}

static inline __attribute__((always_inline)) double wide_dot(const double *first,
                                                             const double *second, int count) {
    Wide sums[2] = {0};
    int place = 0;
    for (; place + 2 * WIDE_COUNT <= count; place += 2 * WIDE_COUNT) {
        sums[0] += *(const Wide *)(first + place) * *(const Wide *)(second + place);
        sums[1] += *(const Wide *)(first + place + WIDE_COUNT) *
                   *(const Wide *)(second + place + WIDE_COUNT);
    }
    sums[0] += sums[1];
    double sum = (sums[0][0] + sums[0][1]) + (sums[0][2] + sums[0][3]);
    for (; place < count; place++) {
        sum += first[place] * second[place];
    }
    return sum;
}

#endif
