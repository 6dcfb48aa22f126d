/* Evidence that an oscillation dies away, from its laps rather than from the linear part alone. */
#ifndef ECOSWEEP_CLASSIFY_SPIRAL_H
#define ECOSWEEP_CLASSIFY_SPIRAL_H

#include "classify/burst.h"
#include "solve/linear_algebra.h"

/* Leaves in the workspace the focus that the last lap went round, if there is one. */
bool spiral_find_focus(Instance *instance, Eigenvalue *leading);

/* From returns to the section that close in on a point, however slowly. True if it gave a verdict.
 */
bool spiral_check(Instance *instance);

#endif
