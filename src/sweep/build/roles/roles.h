/* What is said of some variables and definitions: thresholds, totals, phases, observables, and
 * those that count toward richness. */
#ifndef ECOSWEEP_SWEEP_BUILD_ROLES_ROLES_H
#define ECOSWEEP_SWEEP_BUILD_ROLES_ROLES_H

#include "sweep/build/symbols/order.h"
#include "sweep/grid/instances.h"

bool roles_parse(Outline *outline);

/* Adds them to the model, whose equations and events are built. */
bool roles_build(Order *order);

/* Does what needs the instances. */
bool roles_complete(Outline *outline, Sweep *sweep);

#endif
