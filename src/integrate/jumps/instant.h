/* All that happens at one instant: modes change, events fire and may set off others, variables fall
 * to their thresholds, and the path may begin or cease to slide. */
#ifndef ECOSWEEP_INTEGRATE_JUMPS_INSTANT_H
#define ECOSWEEP_INTEGRATE_JUMPS_INSTANT_H

#include "integrate/state/integrator.h"

typedef enum {
    JUMP_NONE,
    JUMP_MADE,
    JUMP_PILES_UP,
    JUMP_NOT_FINITE,
} JumpEnd;

/* Turns `jumps.last` from the place before the instant into the one after it, for the guards in
 * `jumps.crossed`, and finds the next time to stop at. */
JumpEnd instant_pass(Integrator *integrator, double time, bool is_start);

/* Sets so many variables of `jumps.last` by the assignments from `first` on. False if a value is
 * not finite. */
bool instant_assign(Integrator *integrator, double time, int first, int count);

#endif
