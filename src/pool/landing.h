/* The end of a flight. */
#ifndef ECOSWEEP_POOL_LANDING_H
#define ECOSWEEP_POOL_LANDING_H

#include "pool/flight.h"

/* Completes the result of a flight that has a verdict, from the course's place. This gives
 * STAGE_DONE, unless a fixed step has failed in a way that true unbounded growth would explain:
 * then the instance starts again under step control, to tell the two apart. */
Stage landing_finish(Flight *flight);

#endif
