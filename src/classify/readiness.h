/* Whether a check is worth its cost, in a model whose steps are far cheaper than its eigenvalues.
 */
#ifndef ECOSWEEP_CLASSIFY_READINESS_H
#define ECOSWEEP_CLASSIFY_READINESS_H

#include "classify/test.h"

/* A path that swings must be nearly still. At the last check, or on any other path, the check waits
 * only while the path is plainly moving. */
bool readiness_is_lacking(const Observations *seen, double time, const double *point);

#endif
