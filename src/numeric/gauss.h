/* Gaussian elimination for large matrices, stored by rows. It passes over zeros, so a chain or a
 * ring of patches costs the square of its size and not the cube. */
#ifndef ECOSWEEP_NUMERIC_GAUSS_H
#define ECOSWEEP_NUMERIC_GAUSS_H

#include <stdbool.h>

/* Eliminates the first `count` unknowns from `rows` equations of `columns` entries, with exchanges
 * among the first `count` rows. Those are left triangular, and the others hold the Schur
 * complement from column `count` on. False if a pivot is zero or not finite. */
bool gauss_reduce(double *matrix, int rows, int columns, int count);

/* For `size` equations, each followed by its right-hand side, which are overwritten. */
bool gauss_solve(double *augmented, int size, double *solution);

/* Whether a symmetric matrix, which is overwritten, is positive definite. */
bool gauss_is_positive(double *matrix, int size);

#endif
