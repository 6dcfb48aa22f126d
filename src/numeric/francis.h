/* All the eigenvalues of a large matrix, by Francis's double-shift QR iteration (Golub and Van
 * Loan, Matrix Computations, 7.5). It forms no Schur vectors and runs on vectors of four, which
 * makes it several times as fast as LAPACK on the reference BLAS, with the same bits on any
 * processor. */
#ifndef ECOSWEEP_NUMERIC_FRANCIS_H
#define ECOSWEEP_NUMERIC_FRANCIS_H

#include <stdbool.h>

/* `matrix` is finite, stored by rows, and overwritten. `pairs` takes the real and the imaginary
 * part of each eigenvalue, in no order. False if the iteration fails. */
bool francis_eigenvalues(double *matrix, int size, double *pairs);

#endif
