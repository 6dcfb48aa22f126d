/* As fmin and fmax, but one instruction instead of a call. A NaN gives the second. */
#ifndef ECOSWEEP_BASE_COMPARE_H
#define ECOSWEEP_BASE_COMPARE_H

#include <math.h>

static inline double smaller(double first, double second) {
    return first < second ? first : second;
}

static inline double larger(double first, double second) {
    return first > second ? first : second;
}

/* The greatest size of any entry; infinite if one is NaN. */
static inline double longest(const double *vector, int size) {
    double length = 0;
    for (int row = 0; row < size; row++) {
        length = isnan(vector[row]) ? INFINITY : larger(fabs(vector[row]), length);
    }
    return length;
}

#endif
