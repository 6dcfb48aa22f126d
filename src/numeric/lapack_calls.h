/* LAPACK, kept to one thread so that results are the same on any layout. Matrices are stored by
 * rows, are finite, and are overwritten. */
#ifndef ECOSWEEP_NUMERIC_LAPACK_CALLS_H
#define ECOSWEEP_NUMERIC_LAPACK_CALLS_H

#include <stdbool.h>

/* Replaces `vector` by the solution. False, with the vector as it was, if there is none. */
bool lapack_solve(double *matrix, int size, double *vector);

bool lapack_eigenvalues(double *matrix, int size, double *real, double *imaginary);

#endif
