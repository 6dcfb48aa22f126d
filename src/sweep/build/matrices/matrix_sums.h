/* Builds the large sums of a model as rows of matrices, which puts it in its array form. */
#ifndef ECOSWEEP_SWEEP_BUILD_MATRICES_MATRIX_SUMS_H
#define ECOSWEEP_SWEEP_BUILD_MATRICES_MATRIX_SUMS_H

#include "sweep/outline/frame.h"

/* The `reduce` of the equations' realm. */
bool matrix_sums_reduce(Frame *frame, int reduction, Node *result);

/* Once all is built: decides on the form of the model. */
void matrix_sums_complete(Outline *outline);

void matrix_sums_release(Outline *outline);

#endif
