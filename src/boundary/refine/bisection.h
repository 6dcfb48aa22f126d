/* Places a boundary by labels alone, where neither attractor has a margin that crosses zero. */
#ifndef ECOSWEEP_BOUNDARY_REFINE_BISECTION_H
#define ECOSWEEP_BOUNDARY_REFINE_BISECTION_H

#include "boundary/refine/bracket.h"

/* The next label that is needed. Once none is, the boundary has been reported, if there is one. */
Probe bisection_advance(const Inquiry *inquiry, Bracket *bracket);

/* With several starts, an attractor that continuation cannot place is traced by starting on it.
 * The side that needs this, or -1. */
int bisection_traced_side(const Inquiry *inquiry, const Bracket *bracket);

#endif
