/* Follows an attractor along a transect until it stops being one. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_FOLLOW_H
#define ECOSWEEP_BOUNDARY_ORBIT_FOLLOW_H

#include "boundary/orbit/ending.h"

typedef struct {
    const LongRun *run;
    double from;
    const LongRun *other; /* the attractor that was found at `to` */
    double to;
    double limit;  /* how far to go on past `to`, if it is not that one */
    double budget; /* of model time, for all laps together */
} Course;

/* If the attractor turns out to be the other one, that ends it with `is_other` true. */
Ending follow_attractor(Flow *flow, const Transect *transect, const Course *course, bool *is_other);

/* A cycle's leading multiplier, if that is real; else NaN. `other` helps to set the scales. */
double follow_multiplier(Flow *flow, const Transect *transect, double place, const LongRun *run,
                         const LongRun *other);

/* True for a cycle, an equilibrium, and an extinction that has a Jacobian. Newton may still fail.
 */
bool follow_may_work(const LongRun *run);

/* True for a cycle that cannot be followed within so much model time. */
bool follow_is_too_long(const LongRun *run, double budget);

/* Puts `run` into `continuation->now`. False if it is not found, or has no margin. */
bool follow_begin(Continuation *continuation, const double *position, bool attracts);

#endif
