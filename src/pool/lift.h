/* Keeps variables that are no populations from underflowing in a trough.
 *
 * The exposed and infected of an epidemic, or the young and adults of one species, have no
 * logarithm to fall back on, yet together they can dip as far as a population. So far down, their
 * equations are linear in them and nothing else feels them. They are therefore all multiplied by
 * 1e100, a debt that is paid back as they rise. */
#ifndef ECOSWEEP_POOL_LIFT_H
#define ECOSWEEP_POOL_LIFT_H

#include "pool/flight.h"

/* After a burst. If any are to be rescaled, marks the flight's place with that done, and is true.
 */
bool lift_review(Flight *flight, const Burst *burst);

/* A variable's true value, from the one that is held at the course's place. */
double lift_true_value(const Flight *flight, int variable, double held);

#endif
