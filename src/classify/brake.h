/* Looks in the equations for anything that could yet stop a growing path. */
#ifndef ECOSWEEP_CLASSIFY_BRAKE_H
#define ECOSWEEP_CLASSIFY_BRAKE_H

#include "classify/burst.h"

/* The path is at about `state` and ln|variable i| is moving as `direction[i]`, whose largest entry
 * is 1. A brake is a lesser term that gains on a greater one along that way, however small it is
 * now; a function that has yet to level off; or a rate that turns inward. `direction` is changed.
 */
bool brake_lies_ahead(const Instance *instance, double time, const double *state,
                      double *direction);

#endif
