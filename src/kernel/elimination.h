/* The plan of a sparse LU factorisation, from the Jacobian's zeros. It is the same for every lane,
 * so pivots lie on the diagonal, in Markowitz's order of least fill. */
#ifndef ECOSWEEP_KERNEL_ELIMINATION_H
#define ECOSWEEP_KERNEL_ELIMINATION_H

#include "base/arena.h"
#include "kernel/stepper/lanes.h"

/* `entries` holds row·count + column for each entry that is not zero. They are the first cells. */
const Elimination *elimination_plan(const int *entries, int entry_count, int count, Arena *arena);

#endif
