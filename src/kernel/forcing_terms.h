/* A step evaluates the rates several times at one instant, so what depends on t alone is split off
 * and found once for each. */
#ifndef ECOSWEEP_KERNEL_FORCING_TERMS_H
#define ECOSWEEP_KERNEL_FORCING_TERMS_H

#include "model/evaluator/program.h"

/* The caller destroys both. */
typedef struct {
    Program *terms; /* t → the largest expressions in t alone; there may be none */
    Program *rates; /* takes those as further variables */
} ForcingTerms;

ForcingTerms forcing_terms_split(const Program *rates, int variable_count);

#endif
