/* LAPACK, kept to one thread so that results are the same on any layout. Matrices are stored by
 * rows, are finite, and are overwritten. */
#ifndef ECOSWEEP_NUMERIC_LAPACK_CALLS_H
#define ECOSWEEP_NUMERIC_LAPACK_CALLS_H

#include <stdbool.h>

bool lapack_eigenvalues(double *matrix, int size, double *real, double *imaginary);

#endif
