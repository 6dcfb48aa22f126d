/* The kernels of one sweep. A parameter that is swept through zero can change what the model is, as
 * when no immigration makes a variable a population. So can a change of sign. Each pattern of
 * such zeros and signs has its own kernel.
 */
#ifndef ECOSWEEP_POOL_VARIANTS_H
#define ECOSWEEP_POOL_VARIANTS_H

#include "kernel/kernel.h"
#include "sweep/sweep.h"

enum {
    VARIANT_PARAMETER_LIMIT = 8
};

/* Bit i of a variant's number says that `parameters[i]` is zero, or if `is_by_sign[i]` negative. */
typedef struct {
    int parameters[VARIANT_PARAMETER_LIMIT];
    bool is_by_sign[VARIANT_PARAMETER_LIMIT];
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
        double value = parameters[variants->parameters[bit]];
        variant |= (variants->is_by_sign[bit] ? value < 0 : value == 0) << bit;
    }
    return variant;
}

#endif
