/* The kernels of one sweep. A parameter that is swept through zero can change what the model is, as
 * when no immigration makes a variable a population. Each pattern of such zeros has its own kernel.
 */
#ifndef ECOSWEEP_POOL_VARIANTS_H
#define ECOSWEEP_POOL_VARIANTS_H

#include "kernel/kernel.h"
#include "sweep/sweep.h"

enum {
    VARIANT_PARAMETER_LIMIT = 8
};

/* Bit i of a variant's number says that `parameters[i]` is zero. */
typedef struct {
    int parameters[VARIANT_PARAMETER_LIMIT];
    int parameter_count;
    Kernel **kernels;
    int count;
} Variants;

/* The kernels are not yet loaded. */
void variants_create(Variants *variants, const Sweep *sweep);
void variants_destroy(Variants *variants);

static inline int variants_choose(const Variants *variants, const double *parameters) {
    int variant = 0;
    for (int bit = 0; bit < variants->parameter_count; bit++) {
        variant |= (parameters[variants->parameters[bit]] == 0) << bit;
    }
    return variant;
}

#endif
