/* As fmin and fmax, but one instruction instead of a call. A NaN gives the second. */
#ifndef ECOSWEEP_BASE_COMPARE_H
#define ECOSWEEP_BASE_COMPARE_H

static inline double smaller(double first, double second) {
    return first < second ? first : second;
}

static inline double larger(double first, double second) {
    return first > second ? first : second;
}

#endif
