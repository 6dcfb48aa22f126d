/* The equilibrium that a start tends to. */
#ifndef ECOSWEEP_SEARCH_SETTLE_H
#define ECOSWEEP_SEARCH_SETTLE_H

#include "invariant/roots/face.h"

/* Follows the path for at most `max_steps`, until it is close to an equilibrium that is not
 * unstable. A point with no Jacobian counts only if the path ends there. The root is the face's
 * latest. NULL if there is none. */
const Root *settle_find(const Problem *problem, Face *face, int64_t max_steps);

#endif
