/* Holds a path to its conservation laws. Steps keep a linear law to rounding, but not where they
 * follow a population's trend or its logarithm; and over millions of steps the errors add up. */
#ifndef ECOSWEEP_INTEGRATE_PROJECTION_H
#define ECOSWEEP_INTEGRATE_PROJECTION_H

#include "integrate/state/integrator.h"

/* After a segment: mends the state from which its lane goes on. */
void projection_apply(const Integrator *integrator, const Segment *segment);

#endif
