/* How large the terms are that make up each value, which bounds its rounding error. A value far
 * below its magnitude is what is left of a cancellation. */
#ifndef ECOSWEEP_MODEL_EVALUATOR_ROUNDING_H
#define ECOSWEEP_MODEL_EVALUATOR_ROUNDING_H

#include "model/evaluator/program.h"

/* `values` is as `program_evaluate` left it. `magnitudes` takes one number for each step. */
void rounding_magnitudes(const Program *program, const double *values, double *magnitudes);

#endif
