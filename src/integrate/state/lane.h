/* Puts an instance into a lane, and sets the lane's limits. */
#ifndef ECOSWEEP_INTEGRATE_STATE_LANE_H
#define ECOSWEEP_INTEGRATE_STATE_LANE_H

#include "integrate/state/integrator.h"

/* At the integrator's position. */
void lane_load(Integrator *integrator, Segment *segment);

/* For its next segment. */
void lane_steer(const Integrator *integrator, const Segment *segment);

/* Just the part of that which follows the tangent's length. */
void lane_set_tangent_floors(const Segment *segment);

#endif
