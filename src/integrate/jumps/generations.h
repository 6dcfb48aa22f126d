/* What an integrator does with a segment of a map, each row of which is a generation. */
#ifndef ECOSWEEP_INTEGRATE_JUMPS_GENERATIONS_H
#define ECOSWEEP_INTEGRATE_JUMPS_GENERATIONS_H

#include "integrate/jumps/jump.h"
#include "integrate/state/stage.h"

/* Ends it at the first generation that needs more than a lane can do, and counts its steps. Such a
 * generation ends in a jump, which holds its exact result. If that is not finite, the segment ends
 * at the generation before, which may be row 0. */
JumpEnd generations_review(Integrator *integrator, Segment *segment);

/* Where it goes next. */
Stage generations_go_on(Integrator *integrator, const Segment *segment);

#endif
