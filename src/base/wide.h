/* Loops over several numbers at once, in code that is built before the processor is known. Products
 * are never fused, so every processor gives the same bits. */
#ifndef ECOSWEEP_BASE_WIDE_H
#define ECOSWEEP_BASE_WIDE_H

#include <math.h>
#include <stdint.h>

enum {
    WIDE_COUNT = 4
};

/* May lie anywhere in an array of doubles. */
typedef double Wide
    __attribute__((vector_size(WIDE_COUNT * sizeof(double)), aligned(8), may_alias));

typedef uint64_t WideBits __attribute__((vector_size(sizeof(Wide))));

/* Macros, since a function that takes a vector is called differently with and without AVX. */
#define WIDE_SIZE(wide) ((Wide)((WideBits)(wide) & (UINT64_MAX >> 1)))
#define WIDE_SELECT(test, yes, no)                                                                 \
    ((Wide)(((WideBits)(test) & (WideBits)(yes)) | (~(WideBits)(test) & (WideBits)(no))))
#define WIDE_TOTAL(wide) (((wide)[0] + (wide)[1]) + ((wide)[2] + (wide)[3]))

/* Before a function: it is built for AVX2 too, and the loader picks the one that runs here. It must
 * be static, since Clang 14 gives it no name that another file can call. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define WIDE_FUNCTION __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_FUNCTION
#endif

/* In place, to an ulp or two: 2^k times the Taylor series of the remainder, by Estrin's scheme.
 * What would be subnormal is 0. */
static inline __attribute__((always_inline)) void wide_exp(Wide *value) {
    const double rounder = 0x1.8p52;
    Wide x = *value;
    Wide shifted = x * M_LOG2E + rounder;
    Wide whole = shifted - rounder;
    Wide r = (x - whole * 0x1.62e42feep-1) - whole * 0x1.a39ef35793c76p-33;
    Wide r2 = r * r;
    Wide r4 = r2 * r2;
    Wide low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
    Wide middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    Wide high =
        (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800));
    Wide series = 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
    Wide result = (Wide)((WideBits)series + ((WideBits)shifted << 52));
    result = WIDE_SELECT(x <= -708, (Wide){0}, result);
    *value = WIDE_SELECT(x <= 709.78, result, x * INFINITY);
}

/* In place, to 1e-12, for a positive normal number. With it written as 2^k·m, and m between √½ and
 * √2, ln m is 2·atanh((m − 1)/(m + 1)). */
static inline __attribute__((always_inline)) void wide_log(Wide *value) {
    const uint64_t root_of_half = 0x3fe6a09e667f3bcdU;
    const uint64_t one = 0x3ff0000000000000U;
    const uint64_t two_to_52 = 0x4330000000000000U;
    WideBits exponent = ((WideBits)*value + (one - root_of_half)) >> 52;
    Wide m = (Wide)((WideBits)*value - (exponent << 52) + one);
    Wide s = (m - 1) / (m + 1);
    Wide s2 = s * s;
    Wide s4 = s2 * s2;
    Wide low = (2 + s2 * (2.0 / 3)) + s4 * (2.0 / 5 + s2 * (2.0 / 7));
    Wide high = (2.0 / 9 + s2 * (2.0 / 11)) + s4 * (2.0 / 13);
    *value = ((Wide)(exponent | two_to_52) - (0x1p52 + 1023)) * M_LN2 + s * (low + s4 * s4 * high);
}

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
    double sum = WIDE_TOTAL(sums[0]);
    for (; place < count; place++) {
        sum += first[place] * second[place];
    }
    return sum;
}

#endif
