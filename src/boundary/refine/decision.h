/* Works out a bracket's boundary from where its two attractors end. Each is followed toward the
 * other. Where they meet, that is the boundary; where they leave a gap, a third lies between; and
 * where they overlap, labels show which of them the start reaches. */
#ifndef ECOSWEEP_BOUNDARY_REFINE_DECISION_H
#define ECOSWEEP_BOUNDARY_REFINE_DECISION_H

#include "boundary/refine/bracket.h"

/* The next label that is needed. Once none is, the bracket's rows have been reported. */
Probe decision_advance(const Inquiry *inquiry, Bracket *bracket);

#endif
