/* Dense linear algebra by LAPACK, with direct formulas where a call would cost more than the work.
 * Matrices are stored by rows. */
#ifndef ECOSWEEP_NUMERIC_LINEAR_ALGEBRA_H
#define ECOSWEEP_NUMERIC_LINEAR_ALGEBRA_H

#include <stdbool.h>

typedef struct {
    double real;
    double imaginary;
} Eigenvalue;

/* Replaces `vector` by the solution x of (shift·I − matrix)·x = vector. With a Jacobian and the
 * rates, x is an implicit Euler step of length 1/shift, and Newton's step as the shift tends to
 * zero. False, with the vector as it was, if the system is exactly singular or not finite. */
bool linear_algebra_solve_shifted(const double *matrix, int size, double shift, double *vector);

/* By falling real part, and of a pair the positive imaginary part first. False if the matrix is
 * not finite or the iteration fails. */
bool linear_algebra_eigenvalues(const double *matrix, int size, Eigenvalue *eigenvalues);

/* Into the order of `linear_algebra_eigenvalues`. */
void linear_algebra_sort(Eigenvalue *eigenvalues, int count);

#endif
