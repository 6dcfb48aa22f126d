/* Values that the parameters alone must decide, within bounds: an event's interval, a threshold. */
#ifndef ECOSWEEP_SWEEP_BUILD_SYMBOLS_REQUIREMENTS_H
#define ECOSWEEP_SWEEP_BUILD_SYMBOLS_REQUIREMENTS_H

#include "sweep/grid/instances.h"
#include "sweep/outline/outline.h"

/* Refuses a node that changes along a path, and keeps the rest for later. False for NODE_NONE. */
bool requirements_add(Outline *outline, Requirement requirement);

/* Tries both ends of every axis, and instances spread evenly over the sweep. */
bool requirements_check(Outline *outline, const Sweep *sweep);

/* The number of instances that are worth trying at load, and the index of each. */
uint64_t requirements_probe_count(const Sweep *sweep);
uint64_t requirements_probe(const Sweep *sweep, uint64_t probe);

#endif
