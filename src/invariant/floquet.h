/* Floquet multipliers: the eigenvalues of a cycle's monodromy matrix, or of the derivative of its
 * Poincaré map, which has the same ones less the trivial 1. */
#ifndef ECOSWEEP_INVARIANT_FLOQUET_H
#define ECOSWEEP_INVARIANT_FLOQUET_H

#include <stdbool.h>

typedef struct {
    double radius; /* the largest modulus; infinite if it cannot be found */
    bool circles; /* a neutral one other than ±1 turns neighbours round, and never draws them in */
} Multipliers;

Multipliers floquet_multipliers(const double *monodromy, int size);

#endif
