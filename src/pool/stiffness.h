/* Chooses between RK4 and the implicit stepper. An implicit step costs as much as some hundreds in
 * a lane, so it pays only where stability, not accuracy, has held the step down for long. */
#ifndef ECOSWEEP_POOL_STIFFNESS_H
#define ECOSWEEP_POOL_STIFFNESS_H

#include "pool/flight.h"

/* At a check. True if the flight is to change steppers. */
bool stiffness_review(Flight *flight, const Burst *burst);

#endif
