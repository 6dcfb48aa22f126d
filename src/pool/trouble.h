/* A path that can go no further, or whose steps no longer move time. It may be a blow-up, a
 * population reaching zero in finite time, a singularity, or a fixed step that is too long. */
#ifndef ECOSWEEP_POOL_TROUBLE_H
#define ECOSWEEP_POOL_TROUBLE_H

#include "pool/flight.h"

bool trouble_is_seen(const Flight *flight, const Burst *burst);

/* STAGE_STAY if the burst may be used after all. */
Stage trouble_resolve(Flight *flight, const Burst *burst);

#endif
