/* Chooses between RK4 and the implicit stepper. An implicit step costs as much as some hundreds in
 * a lane, so it pays only where stability, not accuracy, has held the step down for long. */
#ifndef ECOSWEEP_INTEGRATE_STIFF_STIFFNESS_H
#define ECOSWEEP_INTEGRATE_STIFF_STIFFNESS_H

#include "integrate/state/integrator.h"

/* At a check. True if the instance is to change steppers. */
bool stiffness_review(Integrator *integrator, const Segment *segment);

#endif
