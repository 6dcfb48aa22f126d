/* How one instance's equations depend on t. */
#ifndef ECOSWEEP_DYNAMICS_FORCING_H
#define ECOSWEEP_DYNAMICS_FORCING_H

#include "dynamics/dynamics.h"

/* The forcing as it is from this time on. */
Forcing forcing_assess(const Dynamics *dynamics, double time, const double *point);

/* Whether t enters the rate of any variable that is present and not `ignored` (which may be NULL),
 * once the ignored ones are zero. */
bool forcing_is_felt(const Dynamics *dynamics, double time, const double *point,
                     const bool *ignored);

/* The longest step that cannot pass over a feature of the forcing. */
double forcing_step_ceiling(const Dynamics *dynamics, double time, double first_step);

#endif
