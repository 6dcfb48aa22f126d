/* The entries of a matrix, laid out for products with vectors. */
#ifndef ECOSWEEP_MODEL_EVALUATOR_COEFFICIENTS_H
#define ECOSWEEP_MODEL_EVALUATOR_COEFFICIENTS_H

#include <stdbool.h>
#include <stddef.h>

/* Starts zeroed but for its sizes. It is kept by columns, so that a species which is absent or
 * negligible costs nothing in a product. */
typedef struct {
    int rows;
    int columns;
    double *panels;       /* if it is dense */
    double *column_sizes; /* the largest size in each */
    bool is_sparse;
    int *starts; /* if it is sparse: where each column begins in the two lists below */
    int *row_of;
    double *entries;
} Coefficients;

/* Give every column, and then finish. The same object may be filled again. */
void coefficients_set_column(Coefficients *matrix, int column, const double *entries);
void coefficients_finish(Coefficients *matrix);

void coefficients_release(Coefficients *matrix);

/* The room that the result of a product needs, which is a little more than its rows. */
size_t coefficients_result_size(const Coefficients *matrix);

void coefficients_multiply(const Coefficients *matrix, const double *vector, double *result);

/* The product of the entries' sizes with a vector of sizes. */
void coefficients_multiply_sizes(const Coefficients *matrix, const double *sizes, double *result);

#endif
