/* Keeps variables that are no populations from underflowing in a trough.
 *
 * The exposed and infected of an epidemic, or the young and adults of one species, have no
 * logarithm to fall back on, yet together they can dip as far as a population. So far down, their
 * equations are linear in them and nothing else feels them. They are therefore all multiplied by
 * 1e100, which their scale exponent counts, and divided again as they rise. */
#ifndef ECOSWEEP_INTEGRATE_RESCALING_H
#define ECOSWEEP_INTEGRATE_RESCALING_H

#include "integrate/state/integrator.h"

/* After a segment. If any are to be rescaled, marks the position with that done, and is true. */
bool rescaling_review(Integrator *integrator, const Segment *segment);

/* A variable's true value at the position. */
double rescaling_true_value(const Integrator *integrator, int variable);

#endif
