/* Dense linear algebra by GSL, with direct formulas where a call would cost more than the work.
 * Matrices are stored by rows. */
#ifndef ECOSWEEP_SOLVE_LINEAR_ALGEBRA_H
#define ECOSWEEP_SOLVE_LINEAR_ALGEBRA_H

#include <stdbool.h>

typedef struct {
    double real;
    double imaginary;
} Eigenvalue;

/* Room for one thread's work on matrices of up to `capacity` rows. */
typedef struct LinearAlgebra LinearAlgebra;

LinearAlgebra *linear_algebra_create(int capacity);
void linear_algebra_destroy(LinearAlgebra *algebra);

/* Keeps the factors of a matrix for `linear_algebra_solve`. False if it is exactly singular or not
 * finite. */
bool linear_algebra_factor(LinearAlgebra *algebra, const double *matrix, int size);

/* Replaces the right-hand side by the solution. */
void linear_algebra_solve(LinearAlgebra *algebra, double *vector);

/* By falling real part, and of a pair the positive imaginary part first. False if the matrix is
 * not finite or the iteration fails. The kept factors are not disturbed. */
bool linear_algebra_eigenvalues(LinearAlgebra *algebra, const double *matrix, int size,
                                Eigenvalue *eigenvalues);

/* Into the order of `linear_algebra_eigenvalues`. */
void linear_algebra_sort(Eigenvalue *eigenvalues, int count);

#endif
