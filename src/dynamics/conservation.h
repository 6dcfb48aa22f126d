/* One instance's linear conservation laws: Σ weight·value = total. A plane that its start lies on
 * counts as one. Every variable is still integrated, since an eliminated one would lose its
 * relative accuracy. */
#ifndef ECOSWEEP_DYNAMICS_CONSERVATION_H
#define ECOSWEEP_DYNAMICS_CONSERVATION_H

#include "base/arena.h"
#include "kernel/routines.h"

typedef struct {
    int count;
    double *weights; /* for each law, and each variable */
    double *totals;
    double *plane_levels;
    double *coefficients; /* from which the first so many laws were last found */
    int stoichiometric_count;
} Conservation;

void conservation_allocate(Conservation *laws, const Routines *routines, Arena *arena);

/* Reads the parameters among the inputs, and sets the planes' flags there. */
void conservation_begin(Conservation *laws, const Routines *routines, double *inputs,
                        const double *initial);

/* Keeps only the laws, and the sums of laws, in which a variable has no part. */
void conservation_eliminate(Conservation *laws, int variable_count, int variable);

/* Subtracts a multiple of one row from another. What is left of a cancellation becomes zero. */
void conservation_subtract(double *row, const double *other, double multiple, int length);

#endif
