/* Looks in the equations for anything that could yet stop a growing path. */
#ifndef ECOSWEEP_INVARIANT_SATURATION_H
#define ECOSWEEP_INVARIANT_SATURATION_H

#include "dynamics/dynamics.h"

/* The path is at about `state`, and ln|variable i| is moving as `direction[i]`, whose largest entry
 * is 1; `keeps_sign[i]` says that it does not swing through zero. */
typedef struct {
    double time;
    double *state;
    double *direction;
    bool *keeps_sign;
    bool is_exponential; /* the growth so far */
} Ray;

/* Whether along the ray there is a lesser term that gains on a greater one, however small it is
 * now; a function that has yet to level off; or a rate that turns inward. The direction is changed.
 */
bool saturation_lies_ahead(const Dynamics *dynamics, Ray ray);

#endif
