/* Whether, and after how many crossings, the returns repeat. Distances are weighted as the returns'
 * displacements are, and leave fading populations aside. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_RECURRENCE_H
#define ECOSWEEP_CLASSIFY_OBSERVE_RECURRENCE_H

#include "classify/observe/returns.h"

/* Whether the last return is within this distance of the one `lag` before. */
bool recurrence_within(const Returns *returns, int lag, double distance);

/* Whether that one was, in its turn. */
bool recurrence_held_before(const Returns *returns, int lag, double distance);

/* The least lag at which it is, or 0. */
int recurrence_least_lag(const Returns *returns, double distance);

/* The multiple of that lag at which they are much the closest, as after a period doubling. */
int recurrence_best_lag(const Returns *returns, int least);

/* Whether they have kept this near to one closed orbit for as long as is remembered. */
bool recurrence_repeats(const Returns *returns, double distance);

/* Whether returns that are close at this lag keep sliding the same way, as they do round a torus.
 * Those of a doubled cycle, or of chaos in narrow bands, go back and forth. */
bool recurrence_slides(const Returns *returns, int lag, const bool *ignored);

#endif
