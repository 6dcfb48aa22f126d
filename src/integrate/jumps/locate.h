/* Finds where a segment first leaves the modes that it was stepped in, and ends it there. */
#ifndef ECOSWEEP_INTEGRATE_JUMPS_LOCATE_H
#define ECOSWEEP_INTEGRATE_JUMPS_LOCATE_H

#include "integrate/state/integrator.h"

/* Before anything else looks at the segment. It also drops the rows that repeat a stop. */
void locate_crossing(Integrator *integrator, Segment *segment);

/* Makes a row the last, and sums the record up again. */
void locate_end_at(Segment *segment, int row);

#endif
