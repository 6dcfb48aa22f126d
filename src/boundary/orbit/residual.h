/* Evaluates the equations of a branch, and their derivatives. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_RESIDUAL_H
#define ECOSWEEP_BOUNDARY_ORBIT_RESIDUAL_H

#include "boundary/orbit/equation.h"

/* False if there is no finite value. The derivative by the place is taken by a difference, and only
 * if `with_slope`. */
bool residual_evaluate(Equation *equation, const double *position, bool with_slope);

#endif
