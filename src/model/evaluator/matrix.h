/* The matrices of a model in its array form.
 *
 * A large sum over an index is not written out. It is a row of a matrix times a vector of nodes,
 * so the graph grows with the number of species and not with its square. A matrix is never stored
 * with an instance: its entries follow from the row, the column and a few "keys", which are the
 * parameters that differ between instances. Each thread keeps the ones that it last worked out. */
#ifndef ECOSWEEP_MODEL_EVALUATOR_MATRIX_H
#define ECOSWEEP_MODEL_EVALUATOR_MATRIX_H

#include "model/evaluator/coefficients.h"
#include "model/graph/graph.h"

/* The leaves of the expression of an entry. Rows and columns count from 0. */
typedef struct {
    Node row;
    Node column;
} EntryLeaves;

typedef struct {
    int rows;
    int columns;
    int first_row; /* OPERATION_ROW numbers the rows of all of a model's matrices in one run */
    int *keys;     /* parameters of the model */
    int key_count;
    Term *
        steps; /* of an entry, which is the last; a parameter's index is its place among the keys */
    int step_count;
    Coefficients fixed; /* if it has no keys */
} Matrix;

/* Never changes once complete, so threads may share it. */
typedef struct ArrayForm {
    Matrix *matrices;
    int count;
    double *listed;  /* what OPERATION_LOOKUP reads */
    uint64_t serial; /* tells it from any other that the process has had */
} ArrayForm;

/* Any variable but the two leaves counts as NaN. */
Matrix matrix_create(const Graph *graph, Node entry, EntryLeaves leaves, int rows, int columns);
void matrix_release(Matrix *matrix);

/* Hands each column in turn to `take`. */
void matrix_evaluate(const Matrix *matrix, const double *listed, const double *keys,
                     void (*take)(void *context, int column, const double *entries), void *context);

/* Works out the matrices that have no keys. Call once, after `listed` is set. */
void array_form_complete(ArrayForm *form);
void array_form_destroy(ArrayForm *form);

/* The matrix that has this row. */
int array_form_find(const ArrayForm *form, int row);

/* Valid until this thread's next call. */
const Coefficients *array_form_coefficients(const ArrayForm *form, int matrix, const double *keys);

#endif
