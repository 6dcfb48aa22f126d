/* The verdict on a closed orbit that shooting has found: who survives on it, and whether it is a
 * cycle or, under forcing, a point at rest. */
#ifndef ECOSWEEP_CLASSIFY_ORBIT_H
#define ECOSWEEP_CLASSIFY_ORBIT_H

#include "classify/burst.h"

/* Whether a variable that is no population is zero on the orbit, given its Newton correction. */
bool orbit_vanishes(const Instance *instance, int variable, double correction);

/* Whether a population that was taken for lost has a growth rate too near zero to tell, when the
 * orbit may be this weighted distance off. */
bool orbit_loss_is_doubtful(const Instance *instance, const Burst *burst, double distance);

/* False if a population that was taken for lost can grow on the orbit. `radius` is the largest
 * multiplier. */
bool orbit_accept(Instance *instance, const Burst *burst, const double *correction, double radius);

#endif
