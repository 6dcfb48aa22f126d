/* One instance of a sweep as a sweep file of its own, with every draw written out. */
#ifndef ECOSWEEP_SWEEP_RECORD_INSTANCE_H
#define ECOSWEEP_SWEEP_RECORD_INSTANCE_H

#include "sweep/grid/instances.h"
#include "sweep/outline/outline.h"

/* A new string; NULL on error. */
char *instance_text(Outline *outline, const Sweep *sweep, uint64_t index);

#endif
