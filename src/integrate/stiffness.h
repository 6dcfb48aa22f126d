/* Chooses between RK4 and the Rosenbrock stepper, whose step costs as much as about five of RK4's.
 * It pays where stability, not accuracy, holds the step down. */
#ifndef ECOSWEEP_INTEGRATE_STIFFNESS_H
#define ECOSWEEP_INTEGRATE_STIFFNESS_H

#include "integrate/state/integrator.h"

/* At a check. True if the instance is to change steppers. */
bool stiffness_review(Integrator *integrator, const Segment *segment);

#endif
