/* The start of a flight: its scales of time and size, which the equations give in any units. */
#ifndef ECOSWEEP_POOL_OPENING_H
#define ECOSWEEP_POOL_OPENING_H

#include "pool/flight.h"

/* Starts the instance from `initial` with these parameters, and says where it goes. */
Stage opening_begin(Flight *flight, const double *parameters, const double *initial);

#endif
