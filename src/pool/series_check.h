/* The HPM series as an independent check on RK4 steps. Both keep the result's largest gap and
 * residual. */
#ifndef ECOSWEEP_POOL_SERIES_CHECK_H
#define ECOSWEEP_POOL_SERIES_CHECK_H

#include "pool/flight.h"

/* Checks the burst's last step. Under step control a gap past the tolerance makes this false, and
 * lowers the flight's ceiling; the burst must then be run again. */
bool series_check_burst(Flight *flight, const Burst *burst);

/* Checks a fixed step from this state. */
void series_check_ahead(Flight *flight, double time, const double *state);

#endif
