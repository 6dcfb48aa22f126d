/* Whether a look for a point of rest is worth its cost just now. */
#ifndef ECOSWEEP_CLASSIFY_READINESS_H
#define ECOSWEEP_CLASSIFY_READINESS_H

#include "classify/test.h"

/* For a model whose steps are far cheaper than its eigenvalues. A path that swings must be nearly
 * still. At the last check, or on any other path, the check waits only while the path is plainly
 * moving. */
bool readiness_is_lacking(const Observations *seen, double time, const double *point);

/* A population that has just swung by an e-fold, and is still coming round, is not near rest. */
bool readiness_swings_widely(const Observations *seen);

/* A population that is rising fast early on the path is not near rest. If it goes on
 * so, a later check will see that. In a large community some species always is. */
bool readiness_is_setting_out(const Observations *seen);

#endif
