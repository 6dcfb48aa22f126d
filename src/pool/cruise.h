/* Fixed steps toward an end time. Most of the way needs no record, so it runs in long blocks at
 * the stepper's full speed; only the last part is watched for evidence. */
#ifndef ECOSWEEP_POOL_CRUISE_H
#define ECOSWEEP_POOL_CRUISE_H

#include "pool/flight.h"

enum {
    CRUISE_STEPS = 256
};

/* Whether the flight's next block of steps can go unrecorded. */
bool cruise_applies(const Flight *flight);

/* After a block. Says where the flight goes next. */
Stage cruise_review(Flight *flight, Lane lane);

#endif
