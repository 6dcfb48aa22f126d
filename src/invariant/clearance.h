/* Evidence is worked out in the modes that the path has now. These say whether a limit that it
 * points to can be reached without meeting a switch, a condition or a threshold on the way. */
#ifndef ECOSWEEP_INVARIANT_CLEARANCE_H
#define ECOSWEEP_INVARIANT_CLEARANCE_H

#include "invariant/equilibrium.h"

/* For a path at `point` that tends to the state `limit`, at the rate `decay` or faster. */
bool clearance_of_rest(const Dynamics *dynamics, double time, const double *point,
                       const double *limit, double decay);

/* For one on which some variables fall or rise for ever, at these rates. */
bool clearance_of_trends(const Dynamics *dynamics, double time, const double *point,
                         const double *growth_rates);

/* A time in the next period at which a point is not at rest, or an event moves it; or NaN. `own` is
 * the point's Dynamics, and is left in the modes of that time. */
double clearance_restless_time(const Equilibrium *rest, Dynamics *own);

#endif
