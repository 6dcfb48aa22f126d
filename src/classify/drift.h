/* Evidence that some populations rise or fall at steady rates for ever while the rest are still.
 * It covers exponential growth, and loss toward a point at which the equations have no Jacobian. */
#ifndef ECOSWEEP_CLASSIFY_DRIFT_H
#define ECOSWEEP_CLASSIFY_DRIFT_H

#include "classify/burst.h"

/* From the workspace's point. True if it gave a verdict. */
bool drift_check(Instance *instance, double time);

#endif
