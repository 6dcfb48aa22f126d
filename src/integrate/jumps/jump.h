/* The jump that ends a segment. */
#ifndef ECOSWEEP_INTEGRATE_JUMPS_JUMP_H
#define ECOSWEEP_INTEGRATE_JUMPS_JUMP_H

#include "integrate/jumps/instant.h"

/* Passes the instant t = 0, and moves the position to its result. */
JumpEnd jump_at_start(Integrator *integrator);

/* For a segment that has been accepted, and does nothing unless it ends at a guard or a set time.
 * The Dynamics are then those that follow, and `segment->jump` says where the path goes on. A trial
 * that would break the path gets JUMP_NOT_FINITE. */
JumpEnd jump_after(Integrator *integrator, Segment *segment);

/* The two halves of that, for a map. */
void jump_open(Integrator *integrator, const Segment *segment, int row);
JumpEnd jump_close(Integrator *integrator, Segment *segment);

#endif
