/* The two triangular solves of a sparse LU factorisation, as straight-line C. */
#ifndef ECOSWEEP_KERNEL_SUBSTITUTION_H
#define ECOSWEEP_KERNEL_SUBSTITUTION_H

#include "base/text.h"
#include "kernel/routines.h"

/* Defines MODEL_SOLVE(matrix, vector) for the stiff stepper, unless it would be too long. */
void substitution_write(Text *source, const Routines *routines);

#endif
