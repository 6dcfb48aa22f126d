/* The axes of the grid and the quantities of the sample: their order, names and values. */
#ifndef ECOSWEEP_SWEEP_BUILD_AXES_H
#define ECOSWEEP_SWEEP_BUILD_AXES_H

#include "sweep/grid/instances.h"
#include "sweep/outline/outline.h"

/* Needs the outline linked. */
bool axes_read(Outline *outline, Sweep *sweep);

#endif
