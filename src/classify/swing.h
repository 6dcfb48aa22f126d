/* Follows a variable from turn to turn, passing over wiggles as small as the error of a step. */
#ifndef ECOSWEEP_CLASSIFY_SWING_H
#define ECOSWEEP_CLASSIFY_SWING_H

#include "classify/burst.h"

typedef struct {
    double direction; /* 1 or −1 */
    double extreme;   /* since the last turn, as the lane holds it; NaN after the lane is loaded */
    double turns[2];  /* the last two, as coordinates */
    int turn_count;   /* since the last crossing */
} Swing;

/* Over the burst's rows after `from` and up to `to`. Each turn goes into the section's current lap.
 */
void swing_follow(Instance *instance, const Burst *burst, int variable, int from, int to);

#endif
