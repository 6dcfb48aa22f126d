/* The focus that an oscillation goes round. */
#ifndef ECOSWEEP_CLASSIFY_EQUILIBRIUM_FOCUS_H
#define ECOSWEEP_CLASSIFY_EQUILIBRIUM_FOCUS_H

#include "classify/test.h"

/* The middle of the last interval. False if some population swings too widely for the linear part
 * to matter. */
bool focus_middle(const Observations *seen, double *middle);

/* Newton's method from there. True if it finds a point whose leading eigenvalue is complex. */
bool focus_find(const Observations *seen, Equilibrium *focus);

#endif
