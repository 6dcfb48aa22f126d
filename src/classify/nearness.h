/* Whether a point is near enough to the workspace's rest point to be caught by it. */
#ifndef ECOSWEEP_CLASSIFY_NEARNESS_H
#define ECOSWEEP_CLASSIFY_NEARNESS_H

#include "classify/burst.h"

/* The active variables' scaled offsets, in the workspace's third vector. */
double *nearness_offset(const Instance *instance, const double *point);

/* They must fall all the way down, not only here and at zero: an Allee effect has a rise between.
 */
bool nearness_lost_keep_falling(const Instance *instance, double time, const double *point);

/* How far the active variables will yet be pushed by the lost populations, if that push fades at
 * this rate. The offsets are left in `push`. */
double nearness_push(const Instance *instance, double time, const double *point, double rate,
                     double *push);

/* Whether, all round the equilibrium at this offset, the rates are within `allowance`·|offset| of
 * their linear part, and with `lost_too` the lost populations' within half of theirs. The offset
 * is for the active variables, scaled, and is overwritten. */
bool nearness_is_linear(const Instance *instance, double time, double *offset, double allowance,
                        bool lost_too);

#endif
