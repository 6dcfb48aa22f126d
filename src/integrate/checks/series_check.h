/* The HPM series as an independent check on RK4 steps. Both keep the largest gap and residual. */
#ifndef ECOSWEEP_INTEGRATE_CHECKS_SERIES_CHECK_H
#define ECOSWEEP_INTEGRATE_CHECKS_SERIES_CHECK_H

#include "integrate/state/integrator.h"

/* Checks the segment's last step. Under step control a gap past the tolerance makes this false, and
 * lowers the ceiling on the step; the segment must then be run again. */
bool series_check_segment(Integrator *integrator, const Segment *segment);

/* Checks a fixed step from this state. */
void series_check_ahead(Integrator *integrator, double time, const double *state);

#endif
