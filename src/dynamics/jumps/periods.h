/* How an instance depends on t through its switches and events as well as its rates. For a model
 * that has neither, these are the functions of forcing.h. */
#ifndef ECOSWEEP_DYNAMICS_JUMPS_PERIODS_H
#define ECOSWEEP_DYNAMICS_JUMPS_PERIODS_H

#include "dynamics/dynamics.h"

Forcing periods_assess(const Dynamics *dynamics, double time, const double *point);
bool periods_are_felt(const Dynamics *dynamics, double time, const double *point,
                      const bool *ignored);

#endif
