/* A variable that is no population is held to a share of its recent size, not of its present one,
 * so that it can pass through zero. That size is the floor of its error scale. */
#ifndef ECOSWEEP_INTEGRATE_ERROR_FLOOR_H
#define ECOSWEEP_INTEGRATE_ERROR_FLOOR_H

#include "integrate/state/integrator.h"

/* At the start, once its scale of time is known. */
void error_floor_begin(Integrator *integrator);

/* False if a variable first moved in this segment, so that its error went unchecked. It then has a
 * floor, and the position is the segment's start. */
bool error_floor_accept(Integrator *integrator, const Segment *segment);

/* After each segment; and at a check. */
void error_floor_follow(Integrator *integrator, const Segment *segment);
void error_floor_allow_for_rounding(Integrator *integrator, const Segment *segment);

/* Keeps the floors of a divisor's variables below any fall of the whole divisor within a segment,
 * since their ratios matter however small they all become. */
void error_floor_guard_divisors(Integrator *integrator, const Segment *segment);

#endif
