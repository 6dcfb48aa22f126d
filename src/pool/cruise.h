/* Fixed steps toward an end time. Most of the way needs no record, so it runs in long blocks at
 * the stepper's full speed; only the last part is watched for evidence. */
#ifndef ECOSWEEP_POOL_CRUISE_H
#define ECOSWEEP_POOL_CRUISE_H

#include "pool/flight.h"

enum {
    CRUISE_STEPS = 512,
    SHORT_RUN = 10000, /* steps, which are too few to save on */
};

/* How much of a record the flight's next fixed steps need, if a lane can hold its state. */
Stage cruise_stage(const Flight *flight);

/* For a flight that has just been put into a lane. */
void cruise_begin_leg(Flight *flight);

/* After a block. Says where the flight goes next. */
Stage cruise_review(Flight *flight, Lane lane);

#endif
