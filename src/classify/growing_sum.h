/* The second half of the test in growing_sum.c. */
#ifndef ECOSWEEP_CLASSIFY_GROWING_SUM_H
#define ECOSWEEP_CLASSIFY_GROWING_SUM_H

#include "classify/test.h"

/* Adds the variables that were set aside to a verdict on the others. If they do not grow for ever,
 * it asks for them to be brought back instead, and returns false. */
bool growing_sum_complete(const Observations *seen, Occasion occasion, Reply *reply);

#endif
