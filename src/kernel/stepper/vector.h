/* One set of names for the vectors of every processor. VECTOR_WIDTH 1 makes them plain doubles.
 * No operation lets one lane affect another's numbers. */
#ifndef ECOSWEEP_KERNEL_STEPPER_VECTOR_H
#define ECOSWEEP_KERNEL_STEPPER_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#ifndef VECTOR_WIDTH
#define VECTOR_WIDTH 1
#endif

/* On x86 the builtins are named directly: immintrin.h would treble the time to compile a kernel. */
#if VECTOR_WIDTH == 2 && defined(__aarch64__)
#include <arm_neon.h>
#endif

#if defined(__has_builtin) && VECTOR_WIDTH > 2
#if __has_builtin(__builtin_elementwise_fma)
#define VECTOR_HAS_GENERIC_FMA
#endif
#endif

#define VECTOR_INLINE static inline __attribute__((always_inline, unused))

#if VECTOR_WIDTH == 1
typedef double Vector;
typedef uint64_t VectorBits;
#else
typedef double Vector __attribute__((vector_size(8 * VECTOR_WIDTH)));
typedef uint64_t VectorBits __attribute__((vector_size(8 * VECTOR_WIDTH)));
#endif

typedef union {
    Vector vector;
    VectorBits bits;
    double lane[VECTOR_WIDTH];
} VectorView;

VECTOR_INLINE Vector vector_all(double value) {
    return value - (Vector){0};
}

VECTOR_INLINE VectorBits vector_bits(Vector vector) {
    return (VectorView){.vector = vector}.bits;
}

VECTOR_INLINE Vector vector_from_bits(VectorBits bits) {
    return (VectorView){.bits = bits}.vector;
}

VECTOR_INLINE Vector vector_absolute(Vector vector) {
    return vector_from_bits(vector_bits(vector) & (UINT64_MAX >> 1));
}

VECTOR_INLINE bool vector_is_zero(Vector vector) {
#if VECTOR_WIDTH == 8
    enum {
        DIFFERS = 4
    };
    return !__builtin_ia32_cmppd512_mask(vector, (Vector){0}, DIFFERS, UINT8_MAX, 4);
#elif VECTOR_WIDTH == 4
    return !__builtin_ia32_movmskpd256((Vector)(vector != 0));
#else
    VectorView view = {vector};
    return view.lane[0] == 0 && view.lane[VECTOR_WIDTH - 1] == 0;
#endif
}

/* first·second + third, rounded once where the processor can. */
VECTOR_INLINE Vector vector_fused(Vector first, Vector second, Vector third) {
#ifdef VECTOR_HAS_GENERIC_FMA
    return __builtin_elementwise_fma(first, second, third);
#elif VECTOR_WIDTH == 8
    return __builtin_ia32_vfmaddpd512_mask(first, second, third, UINT8_MAX, 4);
#elif VECTOR_WIDTH == 4
    return __builtin_ia32_vfmaddpd256(first, second, third);
#elif VECTOR_WIDTH == 2 && defined(__aarch64__)
    return vfmaq_f64(third, first, second);
#elif VECTOR_WIDTH == 1 && (defined(__FMA__) || defined(__aarch64__))
    return __builtin_fma(first, second, third);
#else
    return first * second + third;
#endif
}

/* 1/vector to the last digit or so, for a size far from both ends of the range of doubles. The
 * widest divider is slow, and the model's own divisions need it. */
VECTOR_INLINE Vector vector_reciprocal(Vector vector) {
#if VECTOR_WIDTH == 8
    Vector guess = __builtin_ia32_rcp14pd512_mask(vector, vector, UINT8_MAX);
    Vector miss = vector_fused(-vector, guess, vector_all(1));
    guess = vector_fused(guess, miss, guess);
    return vector_fused(guess, miss * miss, guess);
#else
    return 1 / vector;
#endif
}

/* To four digits or better. */
VECTOR_INLINE Vector vector_rough_reciprocal(Vector vector) {
#if VECTOR_WIDTH == 8
    return __builtin_ia32_rcp14pd512_mask(vector, vector, UINT8_MAX);
#else
    return 1 / vector;
#endif
}

/* A NaN test counts as negative. */
VECTOR_INLINE Vector vector_select(Vector test, Vector not_negative, Vector negative) {
#if VECTOR_WIDTH == 1
    return test >= 0 ? not_negative : negative;
#elif VECTOR_WIDTH == 4
    return __builtin_ia32_blendvpd256(negative, not_negative, (Vector)(test >= 0));
#else
    VectorBits mask = (VectorBits)(test >= 0);
    return vector_from_bits((mask & vector_bits(not_negative)) | (~mask & vector_bits(negative)));
#endif
}

/* This and `vector_maximum` give the second if either is NaN. */
VECTOR_INLINE Vector vector_minimum(Vector first, Vector second) {
#if VECTOR_WIDTH > 2
    Vector result;
    __asm__("vminpd %2, %1, %0" : "=v"(result) : "v"(first), "v"(second));
    return result;
#else
    return vector_select(second - first, first, second);
#endif
}

VECTOR_INLINE Vector vector_maximum(Vector first, Vector second) {
#if VECTOR_WIDTH > 2
    Vector result;
    __asm__("vmaxpd %2, %1, %0" : "=v"(result) : "v"(first), "v"(second));
    return result;
#else
    return vector_select(first - second, first, second);
#endif
}

#define VECTOR_BY_LANE(function)                                                                   \
    VECTOR_INLINE Vector vector_##function(Vector vector) {                                        \
        VectorView view = {vector};                                                                \
        for (int lane = 0; lane < VECTOR_WIDTH; lane++) {                                          \
            view.lane[lane] = function(view.lane[lane]);                                           \
        }                                                                                          \
        return view.vector;                                                                        \
    }

/* glibc's libmvec, by the names that its vector ABI gives. */
#if VECTOR_WIDTH > 2 && defined(__GLIBC__)
#if VECTOR_WIDTH == 8
#define VECTOR_LIBRARY "_ZGVeN8"
#else
#define VECTOR_LIBRARY "_ZGVdN4"
#endif
#define VECTOR_FROM_LIBRARY(function)                                                              \
    Vector vector_##function(Vector vector) __asm__(VECTOR_LIBRARY "v_" #function)                 \
        __attribute__((const));
Vector vector_pow(Vector base, Vector exponent) __asm__(VECTOR_LIBRARY "vv_pow")
    __attribute__((const));
#else
#define VECTOR_FROM_LIBRARY VECTOR_BY_LANE
VECTOR_INLINE Vector vector_pow(Vector base, Vector exponent) {
    VectorView view = {base};
    for (int lane = 0; lane < VECTOR_WIDTH; lane++) {
        view.lane[lane] = pow(view.lane[lane], (VectorView){exponent}.lane[lane]);
    }
    return view.vector;
}
#endif

VECTOR_FROM_LIBRARY(exp)
VECTOR_FROM_LIBRARY(log)
VECTOR_BY_LANE(tan)
VECTOR_BY_LANE(tanh)
VECTOR_BY_LANE(sqrt)
VECTOR_BY_LANE(asin)
VECTOR_BY_LANE(acos)
VECTOR_BY_LANE(atan)
VECTOR_BY_LANE(sinh)
VECTOR_BY_LANE(cosh)
VECTOR_BY_LANE(erf)
VECTOR_BY_LANE(floor)

VECTOR_INLINE Vector vector_step(Vector vector) {
    return vector_select(vector, vector_all(1), vector_all(0));
}

#if VECTOR_WIDTH > 2
/* Lanes that hold ln N take this for each population and stage. A library's call would make the
 * stepper give up all its registers, and takes a slow path where lost populations underflow.
 * With x = n·ln 2 + r it is 2ⁿ times Taylor's series in r, by Estrin's scheme, to an ulp or two. */
VECTOR_INLINE Vector vector_exp_or_zero(Vector vector) {
    const Vector shift = vector_all(0x1.8p52 + 1023); /* leaves 2ⁿ's exponent in the last bits */
    const double rest_of_ln2 = 0x1.abc9e3b39803fp-56;
    Vector bounded = vector_minimum(vector_all(710), vector_maximum(vector_all(-709), vector));
    Vector shifted = vector_fused(bounded, vector_all(M_LOG2E), shift);
    Vector rest = vector_fused(shift - shifted, vector_all(M_LN2), bounded);
    rest = vector_fused(shift - shifted, vector_all(rest_of_ln2), rest);
    Vector square = rest * rest;
    Vector fourth = square * square;
#define VECTOR_PAIR(factorial, degree)                                                             \
    vector_fused(rest, vector_all(1 / ((factorial) * ((degree) + 1))), vector_all(1 / (factorial)))
    Vector low = vector_fused(square, VECTOR_PAIR(6.0, 3), VECTOR_PAIR(1.0, 1));
    Vector middle = vector_fused(square, VECTOR_PAIR(5040.0, 7), VECTOR_PAIR(120.0, 5));
    Vector high = vector_fused(square, VECTOR_PAIR(39916800.0, 11), VECTOR_PAIR(362880.0, 9));
    Vector sum = vector_fused(fourth, vector_fused(fourth, high, middle), low);
    return vector_fused(rest, sum, vector_all(1)) * vector_from_bits(vector_bits(shifted) << 52);
}

/* A forced model takes these five times a step, and the library's cost as much as all its stages.
 * It is sin(angle + shift·π), to an ulp or two. With the nearest multiple of π taken off, in two
 * parts as by Cody and Waite, Taylor's series to degree 21 serves. */
VECTOR_INLINE Vector vector_shifted_sine(Vector angle, double shift) {
    const Vector rounder = vector_all(0x1.8p52); /* leaves the multiple in the last bits */
    const double rest_of_pi = 0x1.1a62633145c07p-53;
    Vector rounded = vector_fused(angle, vector_all(M_1_PI), vector_all(shift)) + rounder;
    Vector less = (rounder - rounded) + shift;
    Vector rest =
        vector_fused(less, vector_all(rest_of_pi), vector_fused(less, vector_all(M_PI), angle));
    rest = vector_minimum(vector_all(2), vector_maximum(vector_all(-2), rest));
    Vector square = rest * rest;
    Vector fourth = square * square;
#define VECTOR_ODD_PAIR(factorial, degree)                                                         \
    vector_fused(square, vector_all(1 / ((factorial) * ((degree) + 1) * ((degree) + 2))),          \
                 vector_all(-1 / (factorial)))
    Vector sum = vector_fused(fourth, VECTOR_ODD_PAIR(121645100408832000.0, 19),
                              VECTOR_ODD_PAIR(1307674368000.0, 15));
    sum = vector_fused(fourth, sum, VECTOR_ODD_PAIR(39916800.0, 11));
    sum = vector_fused(fourth, sum, VECTOR_ODD_PAIR(5040.0, 7));
    sum = vector_fused(fourth, sum, VECTOR_ODD_PAIR(6.0, 3));
    sum = vector_fused(rest * square, sum, rest);
    sum = vector_minimum(vector_all(1), vector_maximum(vector_all(-1), sum));
    return vector_from_bits(vector_bits(sum) ^ vector_bits(rounded) << 63);
}

VECTOR_INLINE Vector vector_sin(Vector vector) {
    return vector_shifted_sine(vector, 0);
}

VECTOR_INLINE Vector vector_cos(Vector vector) {
    return vector_shifted_sine(vector, 0.5);
}
#else
VECTOR_BY_LANE(sin)
VECTOR_BY_LANE(cos)

/* Lost populations underflow all the time, and the libraries take a slow path for that. */
VECTOR_INLINE Vector vector_exp_or_zero(Vector vector) {
    Vector margin = -708 - vector;
    return vector_select(margin, vector_all(0),
                         vector_exp(vector_select(margin, vector_all(0), vector)));
}
#endif

#endif
