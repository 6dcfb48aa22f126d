/* Square linear systems that may be singular, and whose rows and columns come in any units. */
#ifndef ECOSWEEP_NUMERIC_LEAST_SQUARES_H
#define ECOSWEEP_NUMERIC_LEAST_SQUARES_H

#include <gsl/gsl_permutation.h>
#include <stdbool.h>

/* The caller fills in the first four members, and then factors. */
typedef struct {
    int size;
    double *matrix;     /* by rows; overwritten */
    double *magnitudes; /* of the terms of each entry, so that a cancellation counts as zero */
    double *columns;    /* a typical size of each unknown; overwritten */
    double *rows;       /* the weight that each equation was given */
    size_t rank;
    size_t *order;
    double *room;
} LeastSquares;

LeastSquares *least_squares_create(int capacity);
void least_squares_destroy(LeastSquares *system);

/* Without `balance` the unknowns keep the sizes given, and "shortest" is meant in those. */
void least_squares_factor(LeastSquares *system, bool balance);

/* Replaces the right-hand side by the shortest solution of least residual. */
void least_squares_solve(LeastSquares *system, double *vector);

#endif
