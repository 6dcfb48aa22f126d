/* Fixed steps toward an end time. Most of the way needs no record, so it runs in legs of long
 * blocks at the stepper's full speed; only the last part is watched for evidence. */
#ifndef ECOSWEEP_INTEGRATE_FIXED_STEP_H
#define ECOSWEEP_INTEGRATE_FIXED_STEP_H

#include "integrate/state/stage.h"

/* For an instance that has just been put into a lane of unrecorded steps. */
void fixed_step_begin_leg(Integrator *integrator);

/* After a block. Says where the instance goes next. */
Stage fixed_step_review(Integrator *integrator, Lane lane);

/* Whether a fixed step has failed to follow the equations, on a path that ends at rest or not. */
bool fixed_step_went_astray(const Integrator *integrator, bool at_rest);

#endif
