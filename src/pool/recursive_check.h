/* The four-stage recursive approximation, held against RK4 at the start of a path. */
#ifndef ECOSWEEP_POOL_RECURSIVE_CHECK_H
#define ECOSWEEP_POOL_RECURSIVE_CHECK_H

#include "pool/flight.h"

/* Sets the result's residual and horizon. `unit` is the start's scale of time. The horizon stays
 * NaN if the approximation is exact, as for a linear model, or holds for hundreds of steps. */
void recursive_check(Flight *flight, double unit);

#endif
