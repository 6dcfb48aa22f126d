/* Follows a variable from one maximum or minimum to the next, passing over wiggles as small as the
 * error of a step. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_EXTREMA_H
#define ECOSWEEP_CLASSIFY_OBSERVE_EXTREMA_H

#include "classify/observe/interval.h"
#include "dynamics/segment.h"

typedef struct {
    double direction; /* 1 or −1 */
    double candidate; /* since the last one, as the lane holds it; NaN after the lane is loaded */
    double last[2];   /* as coordinates, the latest first */
    double lowest;    /* of all so far, or infinity */
    int count;        /* since the last crossing */
    bool is_put_off;  /* a turn that lay beyond that share of the last step */
} Extrema;

/* Over the segment's rows after `from`, up to this share of the step to row `to`. Each extremum
 * goes into the interval. */
void extrema_follow(Extrema *extrema, const Segment *segment, int variable, int from, int to,
                    double share, Interval *interval);

#endif
