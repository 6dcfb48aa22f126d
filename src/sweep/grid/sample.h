/* Points in the unit cube. Each depends on the method, the seed and its own index alone (a Latin
 * hypercube also on its size), and is found without the points before it. */
#ifndef ECOSWEEP_SWEEP_GRID_SAMPLE_H
#define ECOSWEEP_SWEEP_GRID_SAMPLE_H

#include <stdint.h>

typedef enum {
    SAMPLE_SOBOL,
    SAMPLE_LATIN,
    SAMPLE_RANDOM,
} SampleMethod;

enum {
    SOBOL_DIMENSIONS = 40, /* GSL has no more; further ones form a Latin hypercube */
    SOBOL_BITS = 30,
};

extern const char *const sample_methods[]; /* ends with NULL */

typedef struct {
    SampleMethod method;
    uint64_t seed;
    uint64_t size;
    uint32_t directions[SOBOL_DIMENSIONS][SOBOL_BITS];
} Sample;

/* Call once the first three fields are set. `size` is at most 2^SOBOL_BITS. */
void sample_prepare(Sample *sample, int dimensions);

/* Strictly between 0 and 1. */
double sample_share(const Sample *sample, int dimension, uint64_t draw);

#endif
