/* All that decides a sweep's results, as a list that can be compared with another sweep's. */
#ifndef ECOSWEEP_SWEEP_RECORD_FACTS_H
#define ECOSWEEP_SWEEP_RECORD_FACTS_H

#include "sweep/grid/instances.h"
#include "sweep/outline/outline.h"

void facts_gather(const Outline *outline, Sweep *sweep);
void facts_release(struct SweepValues *values);

#endif
