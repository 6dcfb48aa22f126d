/* What happens to a flight after each burst: checks, evidence, and the choice of its next lane. */
#ifndef ECOSWEEP_POOL_REVIEW_H
#define ECOSWEEP_POOL_REVIEW_H

#include "pool/flight.h"

Stage review_burst(Flight *flight, const Burst *burst);

#endif
