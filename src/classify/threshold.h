/* Tells a population that sits on its threshold from one that is part of a tie. */
#ifndef ECOSWEEP_CLASSIFY_THRESHOLD_H
#define ECOSWEEP_CLASSIFY_THRESHOLD_H

#include "classify/burst.h"

/* A population on its threshold may be so faint that its slow decline cannot be seen, and look like
 * part of a tie. So the faint are left out, and stay out if they limit themselves. This may replace
 * the workspace's rest point. False if one would slowly rise instead. */
bool threshold_settle_faint(const Instance *instance, double time);

#endif
