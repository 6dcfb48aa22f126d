/* The verdict on a closed orbit that shooting has found: who survives on it, and whether it is a
 * cycle or, under forcing, a point at rest. Its end is the section's last crossing. */
#ifndef ECOSWEEP_CLASSIFY_PERIODIC_ORBIT_H
#define ECOSWEEP_CLASSIFY_PERIODIC_ORBIT_H

#include "classify/test.h"

typedef struct {
    Interval extent;
    double *start;
    double *decline;  /* of the populations that are taken for lost, else 0 */
    int lag;          /* its crossings */
    int closes_after; /* the fewest crossings after which it is back at its start */
} Orbit;

/* Whether a variable that is no population is zero on the orbit, given its Newton correction. */
bool orbit_vanishes(const Orbit *orbit, const Dynamics *dynamics, int variable, double correction);

/* Whether a population that was taken for lost has a growth rate too near zero to tell, when the
 * orbit may be this weighted distance off. */
bool orbit_loss_is_doubtful(const Orbit *orbit, const Observations *seen, double distance);

/* Whether an orbit through timed jumps is so small, beside its Newton correction, that it may yet
 * shrink to a point. Between the jumps any point may be at rest, so only the orbit can tell. */
bool orbit_may_be_point(const Orbit *orbit, const Observations *seen, const double *correction);

/* False if a population that was taken for lost can grow on the orbit. `radius` is the largest
 * Floquet multiplier. */
bool orbit_accept(const Orbit *orbit, const Observations *seen, const double *correction,
                  double radius, Verdict *verdict);

/* Whether it is clearly wider than the steps' error and than Newton's correction, if that is not
 * NULL. A turn of a dying spiral that is narrower than those would pass for a cycle. */
bool orbit_has_size(const Orbit *orbit, const Observations *seen, const double *correction);

#endif
