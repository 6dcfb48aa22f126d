/* The four-stage recursive approximation, held against RK4 at the start of a path. */
#ifndef ECOSWEEP_INTEGRATE_CHECKS_RECURSIVE_CHECK_H
#define ECOSWEEP_INTEGRATE_CHECKS_RECURSIVE_CHECK_H

#include "integrate/state/integrator.h"

/* Sets its residual and horizon. The horizon stays NaN if the approximation is exact, as for a
 * linear model, or holds for hundreds of steps. */
void recursive_check(Integrator *integrator);

#endif
