/* The `phases` entry: the period of each, which is found or checked on some of the instances. */
#ifndef ECOSWEEP_SWEEP_BUILD_ROLES_PHASES_H
#define ECOSWEEP_SWEEP_BUILD_ROLES_PHASES_H

#include "sweep/build/symbols/targets.h"
#include "sweep/grid/instances.h"

/* Needs the instances. `targets` has an entry for each variable, which is NULL unless it is a
 * phase. */
bool phases_complete(Outline *outline, const Sweep *sweep, const Target *const *targets);

#endif
