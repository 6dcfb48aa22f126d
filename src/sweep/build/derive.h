/* Sorts the parameters and starts that do not vary by themselves into fixed and derived. */
#ifndef ECOSWEEP_SWEEP_BUILD_DERIVE_H
#define ECOSWEEP_SWEEP_BUILD_DERIVE_H

#include "sweep/grid/instances.h"
#include "sweep/outline/outline.h"

/* Needs the axes read. */
bool derive_values(Outline *outline, Sweep *sweep);

#endif
