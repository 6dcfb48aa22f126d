/* Evidence of a spiral that widens without limit, as when prey with no capacity outrun a predator.
 * Each surge is stopped in the end, so growth is judged from lap to lap. */
#ifndef ECOSWEEP_CLASSIFY_WIDENING_H
#define ECOSWEEP_CLASSIFY_WIDENING_H

#include "classify/burst.h"

/* Of the section's variable, as ln N. */
typedef struct {
    double first_peak;
    double last_peak;
    double last_gain;
    int laps; /* in a row, whose gains did not shrink */
} Widening;

void widening_begin(Widening *widening);

/* After a whole lap. True if it gave a verdict. */
bool widening_check(Instance *instance);

#endif
