/* A start on an attractor, for asking whether it still exists at other parameters. */
#ifndef ECOSWEEP_BOUNDARY_REFINE_START_H
#define ECOSWEEP_BOUNDARY_REFINE_START_H

#include "boundary/refine/bracket.h"

/* Under forcing it is a state at the start of a period, as every path begins there. */
void start_on_side(const Inquiry *inquiry, const Side *side, double *initial);

#endif
